package dev.linchpin.connectors.format;

import static java.util.Objects.requireNonNullElse;

import dev.linchpin.BadEventException;
import dev.linchpin.Event;
import dev.linchpin.connectors.settings.Format;
import dev.linchpin.connectors.settings.Reading;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a topic whose records are rows of delimited text. */
final class DelimitedRecords implements Records {
  private final Checker checker;
  private final Splitter splitter;
  private final Map<Integer, Columns> byWidth = new HashMap<>();

  DelimitedRecords(Checker checker) {
    this.checker = checker;
    Reading reading = checker.reading();
    splitter =
        new Splitter(
            requireNonNullElse(
                reading.dialect().delimiter(), reading.format() == Format.CSV ? ',' : ' '));
  }

  @Override
  public List<Event> events(byte @Nullable [] key, byte @Nullable [] value) {
    String row = Names.trim(text(Records.required(value)), splitter.delimiter());
    if (row.isEmpty() || (splitter.delimiter() == ' ' && Lines.isRemark(row))) {
      return List.of();
    }
    if ((splitter.delimiter() == ' ' || row.indexOf('"') < 0)
        && (row.indexOf('\n') >= 0 || row.indexOf('\r') >= 0)) {
      throw Splitter.severalRows();
    }
    List<String> cells = splitter.split(row);
    if (cells.isEmpty() || (cells.size() < 100 && new Header(cells).isCertain(checker.reading()))) {
      return List.of();
    }
    if (cells.size() == 1) {
      throw new BadEventException(
          "the record has one column: --delimiter says what separates the two ends");
    }
    // No other record may affect this one, or the result would depend on the partitions.
    Columns columns = byWidth.get(cells.size());
    if (columns == null) {
      columns = new Columns(new Layout(splitter, 0, null, List.of(cells)), checker);
      if (cells.size() < 100) {
        byWidth.put(cells.size(), columns);
      }
    }
    return List.of(checker.event(columns.draft(cells)));
  }

  private String text(byte[] value) {
    Charset charset =
        Charset.forName(requireNonNullElse(checker.reading().dialect().encoding(), "UTF-8"));
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(value)).toString();
    } catch (CharacterCodingException e) {
      throw new BadEventException(
          "the bytes are not " + charset + " text: --encoding names another character set");
    }
  }
}
