package io.hitwalk.internal.read.document;

import io.hitwalk.internal.read.Columns;
import io.hitwalk.internal.read.Encodings;
import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.file.Fields;
import io.hitwalk.internal.read.rows.SplitStats;
import java.nio.charset.Charset;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A document's declared nodes, named by the {@code --id-attribute} if any, or else by id. */
final class NodeNames {
  /** The attributes that commonly hold a node's display name. */
  private static final List<String> USUAL = List.of("label", "name", "id");

  private final @Nullable String attribute;
  private final Charset charset;

  /** The name for each id, in the order of the file. */
  private final Map<String, String> names = new LinkedHashMap<>();

  private final Set<String> taken = new HashSet<>();

  /** The notice about the first label that differs from its node's id. */
  private @Nullable String otherLabel;

  NodeNames(@Nullable String attribute, Charset charset) {
    this.attribute = attribute;
    this.charset = charset;
  }

  void add(long line, String id, Map<String, String> attributes) {
    String name = attribute == null ? id : name(line, id, attributes, attribute);
    if (names.put(id, name) != null) {
      throw new ParseException(
          line, "a second node has the id " + Messages.quote(id) + ". Give each its own id.");
    }
    for (int i = 0; attribute == null && otherLabel == null && i < USUAL.size(); i++) {
      String key = Columns.keyFor(USUAL.get(i), attributes.keySet());
      String label = key == null ? "" : Fields.trim(attributes.getOrDefault(key, ""));
      if (!label.isEmpty() && !label.equals(id)) {
        otherLabel =
            "Nodes go by their ids, which differ from their labels: node %s has the %s %s. To go by that, pass --id-attribute %s."
                .formatted(Messages.quote(id), USUAL.get(i), Messages.quote(label), USUAL.get(i));
      }
    }
  }

  private String name(long line, String id, Map<String, String> attributes, String wanted) {
    String key = Columns.keyFor(wanted, attributes.keySet());
    String name =
        key != null
            ? Fields.trim(attributes.getOrDefault(key, ""))
            : Columns.fold(wanted).equals("id") ? id : "";
    if (name.isEmpty()) {
      throw unnamed(line, id, List.copyOf(attributes.keySet()));
    } else if (name.indexOf(Encodings.REPLACEMENT) >= 0) {
      throw Encodings.invalid("the name " + Messages.quote(name), charset).at(line);
    } else if (!taken.add(name)) {
      String message =
          "a second node has the name %s. Give each its own, or leave --id-attribute out.";
      throw new ParseException(line, message.formatted(Messages.quote(name)));
    }
    return name;
  }

  private ParseException unnamed(long line, String id, List<String> attributes) {
    String others = attributes.isEmpty() ? "" : "; its attributes are " + Messages.list(attributes);
    return new ParseException(
        line,
        "the node %s has no %s%s. Give it one, or change --id-attribute or leave it out."
            .formatted(Messages.quote(id), Messages.quote(String.valueOf(attribute)), others));
  }

  String nameOf(String id) {
    String name = names.get(id);
    if (name == null && attribute != null) {
      throw unnamed(0, id, List.of());
    }
    return name == null ? id : name;
  }

  boolean lacks(String id) {
    return !names.isEmpty() && !names.containsKey(id);
  }

  List<String> names() {
    return List.copyOf(names.values());
  }

  /** Tells the user of labels that were not used. */
  void describe(SplitStats stats) {
    if (otherLabel != null) {
      stats.notices.add(otherLabel);
    }
  }
}
