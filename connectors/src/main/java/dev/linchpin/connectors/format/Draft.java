package dev.linchpin.connectors.format;

import dev.linchpin.connectors.settings.Field;
import dev.linchpin.connectors.settings.Reading;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The parts of one event, as the input spelled them. */
final class Draft {
  private static final int PARTS = Field.values().length;

  private final @Nullable String[] parts = new String[PARTS];

  static Draft edge(@Nullable String source, @Nullable String target) {
    return new Draft().set(Field.SOURCE, source).set(Field.TARGET, target);
  }

  static Draft node(@Nullable String node) {
    return new Draft().set(Field.OP, "insert-node").set(Field.NODE, node);
  }

  @Nullable String get(Field field) {
    return parts[field.ordinal()];
  }

  /** Takes the weight, time and graph from a graph file's attributes, by their plain names. */
  Draft describe(Map<String, String> attributes, Reading reading) {
    for (Field field : List.of(Field.WEIGHT, Field.TIME, Field.GRAPH)) {
      String given = reading.fields().get(field);
      for (String name : given == null ? Names.of(field) : List.of(Names.plain(given))) {
        set(field, get(field) == null ? attributes.get(name) : get(field));
      }
    }
    return this;
  }

  Draft set(Field field, @Nullable String text) {
    parts[field.ordinal()] = text;
    return this;
  }
}
