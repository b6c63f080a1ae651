package dev.linchpin.connectors.records;

import dev.linchpin.Event;
import dev.linchpin.codec.EnumText;
import java.time.Duration;

/** A question as a record on the questions topic. */
public final class QuestionJson {
  private QuestionJson() {}

  /** One line of UTF-8. */
  public static byte[] write(DashboardQuestion question) {
    return JsonLineWriter.object(
        out -> {
          out.writeStringField("id", question.id());
          out.writeStringField("job", question.job());
          out.writeStringField("graph", question.graph());
          out.writeStringField("kind", EnumText.format(question.kind()));
          out.writeStringField("text", question.text());
          out.writeArrayFieldStart("events");
          for (Event event : question.events()) {
            out.writeStartObject();
            EventJson.writeFields(out, event.withGraph(Event.DEFAULT_GRAPH));
            out.writeEndObject();
          }
          out.writeEndArray();
          out.writeNumberField("timeout_millis", question.timeout().toMillis());
        });
  }

  /**
   * Reads a record of this or any other release. Its events belong to its graph.
   *
   * @throws IllegalArgumentException if the bytes are not a question that this release knows
   */
  public static DashboardQuestion read(byte[] json) {
    OutputRecordFields record = OutputRecordFields.parse(json);
    String graph = record.text("graph");
    return new DashboardQuestion(
        record.text("id"),
        record.text("job"),
        graph,
        record.enumValue("kind", DashboardQuestion.Kind.class),
        record.text("text"),
        record.list("events", event -> EventJson.read(event, graph)),
        Duration.ofMillis(record.longValue("timeout_millis")));
  }
}
