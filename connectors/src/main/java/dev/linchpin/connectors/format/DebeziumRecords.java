package dev.linchpin.connectors.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.linchpin.BadEventException;
import dev.linchpin.Event;
import dev.linchpin.connectors.settings.Field;
import dev.linchpin.connectors.settings.Reading;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads Debezium's change events, in their envelope or flattened.
 *
 * <p>A row's key becomes its events' id, and the keeper remembers which edge each id is. So the
 * {@code before} of a keyed row is never trusted for its ends: it may hold only the key, or zeros.
 */
final class DebeziumRecords implements Records {
  private final Checker checker;
  private final Reading reading;
  private final boolean graphs;

  DebeziumRecords(Checker checker) {
    this.checker = checker;
    reading = checker.reading();
    graphs = reading.fields().containsKey(Field.GRAPH);
  }

  @Override
  public List<Event> events(byte @Nullable [] keyBytes, byte @Nullable [] valueBytes) {
    DebeziumRow key = key(keyBytes);
    DebeziumRow value = DebeziumRow.of(Trees.parse(valueBytes));
    if (value.isAbsent()) {
      return tombstone(key, value);
    }
    JsonNode json = value.values();
    if (!json.isObject()) {
      throw new BadEventException("not a JSON object: a change event has op, before and after");
    }
    if (!json.has("op")
        || !(json.has("after") || json.has("before") || json.path("source").isObject())) {
      String time =
          Trees.text(
              json.has("__source_ts_ms") ? json.path("__source_ts_ms") : json.path("__ts_ms"),
              Field.TIME);
      boolean deleted =
          json.path("__deleted").asBoolean() || json.path("__op").asText().equals("d");
      return List.of(deleted ? delete(key, value, time) : upsert(key, value, time));
    }
    String time =
        Trees.text(
            json.path("source").has("ts_ms")
                ? json.path("source").path("ts_ms")
                : json.path("ts_ms"),
            Field.TIME);
    return switch (json.path("op").asText()) {
      case "r", "c" -> List.of(upsert(key, value.child("after"), time));
      case "u" -> update(key, value.child("before"), value.child("after"), time);
      case "d" -> List.of(delete(key, value.child("before"), time));
      case "t" -> List.of(truncate(time));
      case "m" -> List.of();
      default ->
          throw new BadEventException(
              "unknown op "
                  + Notes.quote(json.path("op").asText())
                  + ": Debezium's are r, c, u, d, t and m");
    };
  }

  /**
   * A key that is not JSON, as StringConverter writes, is still the same for all of a row's
   * changes.
   */
  private static DebeziumRow key(byte @Nullable [] bytes) {
    try {
      return DebeziumRow.of(Trees.parse(bytes));
    } catch (BadEventException notJson) {
      return DebeziumRow.of(TextNode.valueOf(new String(requireNonNull(bytes), ISO_8859_1)));
    }
  }

  private List<Event> tombstone(DebeziumRow key, DebeziumRow none) {
    if (id(key, none) == null || (graphs && graph(key, none) == null)) {
      checker
          .notes()
          .once("tombstones whose key does not name the row and its graph are passed over");
      return List.of();
    }
    return List.of(delete(key, none, null));
  }

  private Event truncate(@Nullable String time) {
    if (graphs) {
      throw new BadEventException(
          "a truncate does not say which graphs it empties: under --graph-field, delete the rows instead");
    }
    return checker.event(new Draft().set(Field.OP, "clear").set(Field.TIME, time));
  }

  private List<Event> update(
      DebeziumRow key, DebeziumRow before, DebeziumRow after, @Nullable String time) {
    Event now = upsert(key, after, time);
    if (now.id() == null) {
      return List.of(delete(key, before, time), now);
    }
    String graph = before.isAbsent() ? null : graph(key, before);
    return graph == null || graph.equals(now.graph())
        ? List.of(now)
        : List.of(delete(key, before, time), now);
  }

  private Event upsert(DebeziumRow key, DebeziumRow row, @Nullable String time) {
    Draft draft = ends(row).set(Field.ID, id(key, row)).set(Field.GRAPH, graph(key, row));
    boolean unlinked =
        Stream.of(Field.SOURCE, Field.TARGET)
            .anyMatch(end -> row.column(end, reading).values().isNull());
    if (unlinked && draft.get(Field.ID) != null) {
      return delete(key, row, time);
    }
    boolean timed = reading.fields().containsKey(Field.TIME);
    draft.set(Field.TIME, timed ? row.column(Field.TIME, reading).text(Field.TIME) : time);
    return checker.event(draft.set(Field.WEIGHT, weight(row.column(Field.WEIGHT, reading))));
  }

  private @Nullable String weight(DebeziumRow column) {
    if (column.mayBeEncoded()) {
      if (!reading.weighted()) {
        return null;
      }
      throw new BadEventException(
          "the weight "
              + Notes.quote(column.values().asText())
              + " may be a decimal in base64, whose scale is unknown: set decimal.handling.mode=double, or schemas.enable=true");
    }
    // An event without a weight would leave the row its old one.
    return column.values().isNull() && reading.weighted() ? "1" : column.text(Field.WEIGHT);
  }

  private Event delete(DebeziumRow key, DebeziumRow row, @Nullable String time) {
    String id = id(key, row);
    String graph = graph(key, row);
    if (graphs && graph == null) {
      throw new BadEventException(
          "the delete does not name its graph: put that column in the key, or set the table's REPLICA IDENTITY to FULL");
    }
    Draft draft = id == null ? ends(row) : new Draft().set(Field.ID, id);
    if (id == null && (draft.get(Field.SOURCE) == null || draft.get(Field.TARGET) == null)) {
      throw new BadEventException(
          "the change has neither a key nor the old ends: give the table a primary key, or name it with --id-field");
    }
    return checker.event(
        draft.set(Field.OP, "delete").set(Field.GRAPH, graph).set(Field.TIME, time));
  }

  private Draft ends(DebeziumRow row) {
    return Draft.edge(
        row.column(Field.SOURCE, reading).text(Field.SOURCE),
        row.column(Field.TARGET, reading).text(Field.TARGET));
  }

  private @Nullable String graph(DebeziumRow key, DebeziumRow row) {
    String graph = graphs ? inKeyOrRow(Field.GRAPH, key, row) : null;
    return graph == null || graph.isEmpty() ? null : graph;
  }

  private @Nullable String id(DebeziumRow key, DebeziumRow row) {
    if (key.isAbsent() || reading.fields().containsKey(Field.ID)) {
      return inKeyOrRow(Field.ID, key, row);
    }
    if (key.values().size() == 1 && key.values().isObject()) {
      return key.child(key.values().fieldNames().next()).text(Field.ID);
    }
    return key.values().isContainerNode() ? key.values().toString() : key.values().asText();
  }

  private @Nullable String inKeyOrRow(Field field, DebeziumRow key, DebeziumRow row) {
    String inKey = key.column(field, reading).text(field);
    return inKey == null ? row.column(field, reading).text(field) : inKey;
  }
}
