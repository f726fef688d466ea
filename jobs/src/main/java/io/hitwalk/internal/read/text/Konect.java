package io.hitwalk.internal.read.text;

import io.hitwalk.internal.read.rows.Direction;
import java.io.Serializable;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The first line of a KONECT file, such as {@code % sym unweighted}. */
public record Konect(String structure, String weights) implements Serializable {
  private static final Pattern FIRST_LINE =
      Pattern.compile(
          "%\\s*(sym|asym|bip)[\\s,]+"
              + "(unweighted|positive|dynamic|(?:multi)?(?:posweighted|weighted|signed))\\b");

  Direction direction() {
    return Direction.of(structure.equals("asym"));
  }

  /** Whether the two columns number their nodes separately, each from 1. */
  boolean isBipartite() {
    return structure.equals("bip");
  }

  public static @Nullable Konect of(String firstLine) {
    Matcher matcher = FIRST_LINE.matcher(firstLine.toLowerCase(Locale.ROOT));
    return matcher.lookingAt() ? new Konect(matcher.group(1), matcher.group(2)) : null;
  }

  /** "positive" means that edges may be repeated; a third column then says how often. */
  boolean isWeighted(int width) {
    return weights.equals("positive") ? width > 2 : !weights.equals("unweighted");
  }
}
