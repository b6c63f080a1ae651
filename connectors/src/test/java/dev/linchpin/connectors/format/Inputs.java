package dev.linchpin.connectors.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Event;
import dev.linchpin.connectors.settings.FormatSettings;
import dev.linchpin.connectors.settings.GraphSettings;
import dev.linchpin.connectors.settings.Reading;
import dev.linchpin.connectors.settings.UserError;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** Reads a text as the commands would, and spells its events briefly: {@code a-b:2@TIME#ID}. */
final class Inputs {
  @Mixin private GraphSettings graph;
  @Mixin private FormatSettings format;

  /** What a file gave. */
  record Result(List<Event> events, String notes, boolean directed) {
    String spelled() {
      return spell(events);
    }

    String edges() {
      return spell(
          events.stream()
              .filter(event -> event.op() != Event.Op.INSERT_NODE)
              .map(event -> event.withId(null))
              .toList());
    }
  }

  private static Inputs parse(String options) {
    return CommandLine.populateCommand(
        new Inputs(), options.isEmpty() ? new String[0] : options.split(" "));
  }

  static Reading reading(String options) {
    Inputs inputs = parse(options);
    return inputs.format.fileReading(inputs.graph);
  }

  static TopicDecoder topic(String options) {
    Inputs inputs = parse(options);
    return new TopicDecoder(inputs.format.reading(inputs.graph.options(false)));
  }

  static Result read(String text, String options) {
    return read(text.getBytes(UTF_8), options);
  }

  static Result read(byte[] bytes, String options) {
    return read(new ByteArrayInputStream(bytes), options);
  }

  static Result read(InputStream in, String options) {
    StringJoiner notes = new StringJoiner("\n");
    return drain(EventFile.open("input", in, null, reading(options), notes::add), notes);
  }

  static Result read(Path path, String options) {
    StringJoiner notes = new StringJoiner("\n");
    return drain(EventFile.open(path.toString(), reading(options), notes::add), notes);
  }

  private static Result drain(EventFile file, StringJoiner notes) {
    try (file) {
      List<Event> events = Stream.generate(file::next).takeWhile(Objects::nonNull).toList();
      return new Result(events, notes.toString(), file.directed());
    }
  }

  static String refusal(String text, String options) {
    return assertThrows(UserError.class, () -> read(text, options)).getMessage();
  }

  static void assertHas(String part, String text) {
    assertTrue(text.contains(part), () -> "'" + part + "' is not in: " + text);
  }

  /** A table's cell in which the escapes of line ends and tabs are spelled out. */
  static String unescape(String text) {
    return text.replace("\\n", "\n").replace("\\r", "\r").replace("\\t", "\t");
  }

  static String spell(List<Event> events) {
    return events.stream().map(Inputs::spell).collect(Collectors.joining(" "));
  }

  private static String spell(Event e) {
    String ends =
        e.target() == null ? requireNonNullElse(e.source(), "") : e.source() + "-" + e.target();
    return (e.graph().equals(Event.DEFAULT_GRAPH) ? "" : e.graph() + "/")
        + (e.op() == Event.Op.CLEAR
            ? "clear"
            : e.op() == Event.Op.DELETE || e.op() == Event.Op.DELETE_NODE ? "!" : "")
        + ends
        + (e.weight() == null ? "" : ":" + e.weight().stripTrailingZeros().toPlainString())
        + (e.time() == null ? "" : "@" + e.time().getEpochSecond())
        + (e.id() == null ? "" : "#" + e.id());
  }
}
