package dev.linchpin.connectors.settings;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a duration such as {@code 500ms}, {@code 10s}, {@code 5m}, {@code 2h} or {@code 30d}. */
public final class DurationConverter implements ITypeConverter<Duration> {
  private static final Pattern FORM = Pattern.compile("(\\d{1,12}(?:\\.\\d{1,9})?) ?(ms|s|m|h|d)");
  private static final Duration LONGEST = Duration.ofDays(3_650_000);

  @Override
  public Duration convert(String text) {
    Matcher form = FORM.matcher(text.strip());
    if (!form.matches()) {
      throw new TypeConversionException(
          "'" + text + "' is not a duration: write it like 500ms, 10s, 5m, 2h or 30d");
    }
    long unit =
        switch (form.group(2)) {
          case "ms" -> 1;
          case "s" -> 1000;
          case "m" -> 60_000;
          case "h" -> 3_600_000;
          default -> 86_400_000;
        };
    BigDecimal millis = new BigDecimal(form.group(1)).multiply(BigDecimal.valueOf(unit));
    if (millis.doubleValue() > LONGEST.toMillis()) {
      throw new TypeConversionException("'" + text + "' is longer than 10,000 years");
    }
    return Duration.ofMillis(millis.longValue());
  }
}
