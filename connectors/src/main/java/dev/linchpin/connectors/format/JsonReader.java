package dev.linchpin.connectors.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.linchpin.connectors.settings.Format;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads JSON records: one a line, or spread over lines in one array or one after another. */
final class JsonReader implements FormatReader {
  private static final Pattern SPREAD = Pattern.compile("\\[\\s*(\\{.*|]|)|\\{");

  private final Lines lines;
  private final Records records;
  private final @Nullable JsonParser spread;
  private final long linesBefore;
  private long line;

  JsonReader(Lines lines, Format format, Checker checker) throws IOException {
    this.lines = lines;
    records = Records.of(format, checker);
    List<String> head = lines.ahead();
    int remarks = (int) head.stream().takeWhile(Lines::isRemark).count();
    for (int i = 0; i < remarks; i++) {
      lines.next();
    }
    linesBefore = remarks;
    boolean isSpread =
        remarks < head.size() && SPREAD.matcher(Names.trim(head.get(remarks))).matches();
    spread = isSpread ? Json.FACTORY.createParser(lines) : null;
  }

  @Override
  public boolean read(Sink sink) throws IOException {
    byte[] record = spread == null ? nextLine() : nextValue(spread);
    if (record != null) {
      records.events(null, record).forEach(sink::add);
    }
    return record != null;
  }

  private byte @Nullable [] nextLine() throws IOException {
    String text = lines.nextContent();
    while (text != null && text.startsWith("//")) {
      text = lines.nextContent();
    }
    return text == null ? null : Names.trim(text).getBytes(UTF_8);
  }

  private byte @Nullable [] nextValue(JsonParser parser) throws IOException {
    try {
      JsonToken token = parser.nextToken();
      while (token == JsonToken.END_ARRAY
          || (token == JsonToken.START_ARRAY
              && parser.getParsingContext().getNestingDepth() == 1)) {
        token = parser.nextToken();
      }
      line = linesBefore + parser.currentTokenLocation().getLineNr();
      return token == null ? null : Json.copy(parser);
    } catch (JacksonException e) {
      throw new BrokenFileException(
          linesBefore + parser.currentLocation().getLineNr(), Json.cause(e));
    }
  }

  @Override
  public long line() {
    return spread == null ? lines.number() : line;
  }
}
