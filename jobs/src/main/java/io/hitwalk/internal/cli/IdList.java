package io.hitwalk.internal.cli;

import io.hitwalk.internal.option.Checks;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Ids in an option's value: separated by commas, and in double quotes if they hold one. */
final class IdList {
  private static final Pattern ID =
      Pattern.compile("\\G(?:\\s*+\"((?:[^\"]++|\"\")*+)\"\\s*+|([^,]*+))(,|\\z)");

  private IdList() {}

  static List<String> parse(String flag, List<String> values) {
    List<String> ids = new ArrayList<>();
    for (String value : values) {
      Matcher matcher = ID.matcher(value);
      for (boolean more = !value.isBlank();
          more && matcher.find();
          more = !matcher.group(3).isEmpty()) {
        String id =
            matcher.group(1) != null
                ? matcher.group(1).replace("\"\"", "\"")
                : matcher.group(2).strip();
        Checks.require(
            !id.isEmpty(), "%s has an empty id in '%s'. Remove the extra comma.", flag, value);
        ids.add(id);
      }
    }
    return ids;
  }

  /** Each value is a name, an equals sign and some ids. */
  static List<Map.Entry<String, List<String>>> parseSets(String flag, List<String> values) {
    List<Map.Entry<String, List<String>>> sets = new ArrayList<>();
    for (String value : values) {
      String[] parts = value.split("=", 2);
      Checks.require(parts.length == 2, "%s '%s' has no name. Write NAME=a,b,c.", flag, value);
      sets.add(Map.entry(parts[0].strip(), parse(flag, List.of(parts[1]))));
    }
    return sets;
  }
}
