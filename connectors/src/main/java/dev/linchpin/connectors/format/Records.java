package dev.linchpin.connectors.format;

import dev.linchpin.BadEventException;
import dev.linchpin.Event;
import dev.linchpin.connectors.settings.Format;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A format whose records each stand alone, on a topic or on a file's lines. */
@FunctionalInterface
interface Records {
  /**
   * The events of one record, with the times that it gives.
   *
   * @throws BadEventException naming the cause
   */
  List<Event> events(byte @Nullable [] key, byte @Nullable [] value);

  static Records of(Format format, Checker checker) {
    return switch (format) {
      case CSV, EDGES -> new DelimitedRecords(checker);
      case DEBEZIUM -> new DebeziumRecords(checker);
      case NEO4J_CDC -> new Neo4jRecords(checker);
      default -> json(checker);
    };
  }

  private static Records json(Checker checker) {
    Json.Value<Draft> drafts = new JsonEvents(checker.reading())::read;
    return (key, value) -> List.of(checker.event(Json.parse(required(value), drafts)));
  }

  /** The value of a record in a format that has no tombstones. */
  static byte[] required(byte @Nullable [] value) {
    if (value == null) {
      throw new BadEventException(
          "the record has no value; only --format debezium reads a tombstone as a delete");
    }
    return value;
  }
}
