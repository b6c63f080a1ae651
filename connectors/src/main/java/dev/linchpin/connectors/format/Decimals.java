package dev.linchpin.connectors.format;

import dev.linchpin.BadEventException;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads numbers as people write them, digit for digit. Not thread-safe. */
final class Decimals {
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,9})?");
  private static final Pattern WITH_POINT =
      Pattern.compile(
          "[-+]?(\\d*|[1-9]\\d{0,2}([, '’\u00A0\u202F]\\d{3})+|[1-9]\\d?(,\\d\\d)+,\\d{3})(\\.\\d*)?([eE][-+]?\\d{1,9})?");
  private static final Pattern WITH_COMMA =
      Pattern.compile(
          "[-+]?(\\d*|[1-9]\\d{0,2}([. '’\u00A0\u202F]\\d{3})+)(,\\d+)?([eE][-+]?\\d{1,9})?");

  private @Nullable Boolean comma;

  /** {@code comma} says whether the decimal mark is a comma, if that is known. */
  Decimals(@Nullable Boolean comma) {
    this.comma = comma;
  }

  /** Whether a text is a number under either decimal mark. */
  static boolean isNumber(String text) {
    return read(text, false) != null || read(text, true) != null;
  }

  /** Takes the decimal mark from a column's values where they agree, else from {@code usual}. */
  void learn(List<String> values, @Nullable Boolean usual) {
    if (comma != null) {
      return;
    }
    boolean points = values.stream().anyMatch(v -> read(v, false) != null && read(v, true) == null);
    boolean commas = values.stream().anyMatch(v -> read(v, true) != null && read(v, false) == null);
    if (points != commas) {
      comma = commas;
    } else if (!points && values.stream().noneMatch(v -> v.contains("."))) {
      comma = usual;
    }
  }

  /**
   * The value of a text, or null if it is no number.
   *
   * @throws BadEventException if it is a number with two meanings
   */
  @Nullable BigDecimal parse(String text) {
    if (!Boolean.TRUE.equals(comma) && isPlain(text)) {
      return new BigDecimal(text);
    }
    BigDecimal byPoint = read(text, false);
    BigDecimal byComma = read(text, true);
    if (byPoint == null || byComma == null) {
      return byPoint == null ? byComma : byPoint;
    }
    if (comma == null && byPoint.compareTo(byComma) != 0) {
      throw new BadEventException(
          Notes.quote(text)
              + " is either "
              + byPoint
              + " or "
              + byComma
              + ": give --decimal-mark point or --decimal-mark comma");
    }
    return Boolean.TRUE.equals(comma) ? byComma : byPoint;
  }

  static boolean isPlain(String text) {
    return text.length() <= Limits.NUMBER_LENGTH
        && (isSimple(text) || PLAIN.matcher(text).matches());
  }

  /** Nearly every number is digits with at most one point, which needs no regular expression. */
  private static boolean isSimple(String text) {
    int point = text.indexOf('.');
    return point < 0
        ? isDigits(text)
        : isDigits(text.substring(0, point)) && isDigits(text.substring(point + 1));
  }

  static boolean isDigits(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty();
  }

  private static @Nullable BigDecimal read(String text, boolean comma) {
    String signed = text.replace('−', '-');
    if (text.length() > Limits.NUMBER_LENGTH
        || !(comma ? WITH_COMMA : WITH_POINT).matcher(signed).matches()) {
      return null;
    }
    String plain = signed.replaceAll(comma ? "[^-+,\\deE]" : "[^-+.\\deE]", "").replace(',', '.');
    return isPlain(plain) ? new BigDecimal(plain) : null;
  }
}
