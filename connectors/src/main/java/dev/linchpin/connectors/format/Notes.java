package dev.linchpin.connectors.format;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Tells the user about a choice that a reader made, once for each kind of choice. */
final class Notes {
  private static final int QUOTED_LENGTH = 60;

  private final Consumer<String> listener;
  private final Set<String> told = new HashSet<>();

  Notes(Consumer<String> listener) {
    this.listener = listener;
  }

  /** A user's text, short enough for a message. */
  static String quote(String text) {
    if (text.codePointCount(0, text.length()) <= QUOTED_LENGTH) {
      return "'" + text + "'";
    }
    return "'" + text.substring(0, text.offsetByCodePoints(0, QUOTED_LENGTH)) + "...'";
  }

  void once(String note) {
    once(note, () -> note);
  }

  void once(String kind, Supplier<String> note) {
    if (told.add(kind)) {
      listener.accept(note.get());
    }
  }
}
