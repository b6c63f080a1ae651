package dev.linchpin.connectors.format;

import com.fasterxml.jackson.databind.JsonNode;
import dev.linchpin.BadEventException;
import dev.linchpin.Event;
import dev.linchpin.connectors.settings.Field;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the change events of Neo4j's Kafka connector, compact or extended, and of the older Streams
 * plugin. A relationship's element id tells parallel ones apart. Changes to nodes are passed over.
 */
final class Neo4jRecords implements Records {
  private final Checker checker;
  private final Map<Field, String> fields;

  Neo4jRecords(Checker checker) {
    this.checker = checker;
    fields = checker.reading().fields();
  }

  @Override
  public List<Event> events(byte @Nullable [] key, byte @Nullable [] value) {
    JsonNode record = Trees.payload(Trees.parse(value));
    if (Trees.isAbsent(record)) {
      return List.of();
    }
    boolean streams = record.has("meta") && record.has("payload");
    JsonNode event =
        streams ? record.path("payload") : record.has("event") ? record.path("event") : record;
    String kind = Names.plain(event.path(streams ? "type" : "eventType").asText());
    if (kind.equals("n") || kind.equals("node")) {
      return List.of();
    }
    if (!kind.equals("r") && !kind.equals("relationship")) {
      throw new BadEventException(
          "not a Neo4j change event: its eventType is neither a node's nor a relationship's");
    }
    String operation = (streams ? record.path("meta") : event).path("operation").asText();
    if (!operation.matches("(?i)[cud]|(create|update|delete)d?")) {
      throw new BadEventException(
          "unknown operation "
              + Notes.quote(operation)
              + ": Neo4j's are CREATE, UPDATE and DELETE");
    }
    boolean delete = Names.plain(operation).startsWith("d");
    JsonNode properties =
        (streams ? event : event.path("state"))
            .path(delete ? "before" : "after")
            .path("properties");
    JsonNode committed =
        streams
            ? record.path("meta").path("timestamp")
            : record.path("metadata").path("txCommitTime");
    Draft draft =
        Draft.edge(end(Field.SOURCE, event, "start"), end(Field.TARGET, event, "end"))
            .set(Field.OP, delete ? "delete" : "insert")
            .set(Field.ID, text(event.path(streams ? "id" : "elementId"), Field.ID))
            .set(
                Field.GRAPH,
                fields.containsKey(Field.GRAPH) ? property(Field.GRAPH, event, properties) : null)
            .set(
                Field.TIME,
                fields.containsKey(Field.TIME) && !delete
                    ? property(Field.TIME, event, properties)
                    : text(committed, Field.TIME));
    String weight = property(Field.WEIGHT, event, properties);
    // Only a full capture shows that a weight was removed; in a diff it is merely unchanged.
    boolean full = streams || record.path("metadata").path("captureMode").asText().equals("FULL");
    boolean reset =
        weight == null
            && full
            && Names.plain(operation).startsWith("u")
            && checker.reading().weighted();
    return List.of(checker.event(draft.set(Field.WEIGHT, reset ? "1" : weight)));
  }

  /** A node goes by its element id, since key values may repeat across labels, or change. */
  private @Nullable String end(Field field, JsonNode event, String side) {
    JsonNode node = event.path(side);
    String place = fields.get(field);
    if (place == null) {
      checker
          .notes()
          .once(
              "nodes go by their element ids; --source-field and --target-field name a key property to use instead");
      return text(node.path(node.has("elementId") ? "elementId" : "id"), field);
    }
    JsonNode value = node.path(node.has("ids") ? "ids" : "keys").findPath(place);
    return text(value.isMissingNode() ? atPath(event, place) : value, field);
  }

  private @Nullable String property(Field field, JsonNode event, JsonNode properties) {
    String place = fields.getOrDefault(field, Names.of(field).get(0));
    JsonNode value = Trees.at(properties, place);
    return text(value.isMissingNode() ? atPath(event, place) : value, field);
  }

  private static JsonNode atPath(JsonNode event, String place) {
    return Trees.at(event, place.replaceFirst("^(payload\\.)?(event\\.)?", ""));
  }

  /**
   * The extended payload wraps a value in an object whose {@code type} names the field that has it.
   */
  private static @Nullable String text(JsonNode value, Field field) {
    return Trees.text(value.has("type") ? value.path(value.path("type").asText()) : value, field);
  }
}
