package dev.linchpin.connectors.format;

import static java.util.Objects.requireNonNull;

import dev.linchpin.connectors.settings.Field;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The names under which headers and JSON fields hold the parts of an event. */
final class Names {
  private static final Map<Field, List<String>> USUAL =
      Map.of(
          Field.SOURCE, List.of("source", "src", "from"),
          Field.TARGET, List.of("target", "dst", "to", "dest", "destination"),
          Field.WEIGHT, List.of("weight"),
          Field.TIME, List.of("time", "timestamp"),
          Field.GRAPH, List.of("graph"),
          Field.ID, List.of("id"),
          Field.OP, List.of("op"),
          Field.NODE, List.of("node"));

  private Names() {}

  /** The usual names of a part, the preferred one first. */
  static List<String> of(Field field) {
    return requireNonNull(USUAL.get(field));
  }

  /** A name without its letter case and padding. */
  static String plain(String name) {
    return trim(name).toLowerCase(Locale.ROOT);
  }

  /** A text without padding, which in spreadsheets includes no-break and zero-width spaces. */
  static String trim(String text) {
    return trim(text, 'x');
  }

  /** A row without padding, except for a tab that is its delimiter. */
  static String trim(String text, char delimiter) {
    char kept = delimiter == ' ' ? 'x' : delimiter;
    int from = 0;
    int to = text.length();
    while (from < to && isBlank(text.charAt(from)) && text.charAt(from) != kept) {
      from++;
    }
    while (to > from && isBlank(text.charAt(to - 1)) && text.charAt(to - 1) != kept) {
      to--;
    }
    return text.substring(from, to);
  }

  static boolean isBlank(char c) {
    if (c < 0x80) {
      return c == ' ' || (c >= '\t' && c <= '\r');
    }
    return Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF';
  }
}
