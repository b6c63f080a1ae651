package dev.linchpin.connectors.format;

import dev.linchpin.connectors.settings.Field;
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

  Draft set(Field field, @Nullable String text) {
    parts[field.ordinal()] = text;
    return this;
  }
}
