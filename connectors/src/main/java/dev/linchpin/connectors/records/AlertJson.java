package dev.linchpin.connectors.records;

import dev.linchpin.alert.Alert;
import java.util.Map;
import java.util.TreeMap;

/** An alert as a record on the alerts topic, and as a line of {@code --alerts-file}. */
public final class AlertJson {
  private AlertJson() {}

  /** One line of UTF-8, without its line end. */
  public static byte[] write(Alert alert) {
    return Json.object(
        out -> {
          out.writeStringField("rule", alert.rule());
          out.writeStringField("status", Json.word(alert.status()));
          out.writeStringField("graph", alert.graph());
          Json.item(out, alert.node(), alert.target());
          out.writeNumberField("epoch", alert.epoch());
          Json.time(out, "time", alert.time());
          Json.integerOrNull(out, "rank", alert.rank());
          out.writeNumberField("score", alert.score());
          out.writeNumberField("normalized", alert.normalized());
          out.writeStringField("reason", alert.reason());
          out.writeObjectFieldStart("labels");
          for (Map.Entry<String, String> label : new TreeMap<>(alert.labels()).entrySet()) {
            out.writeStringField(label.getKey(), label.getValue());
          }
          out.writeEndObject();
          ChangesJson.write(out, alert.changes());
        });
  }

  /**
   * Reads a record of this or any other release.
   *
   * @throws IllegalArgumentException if the bytes are not an alert
   */
  public static Alert read(byte[] json) {
    Fields record = Fields.parse(json);
    return new Alert(
        record.text("rule"),
        record.word("status", Alert.Status.class),
        record.text("graph"),
        record.item(),
        record.optional("target", Fields::text),
        record.count("epoch"),
        record.time("time"),
        record.optional("rank", Fields::integer),
        record.number("score"),
        record.number("normalized"),
        record.has("reason") ? record.text("reason") : "",
        record.map("labels", Fields::text),
        ChangesJson.read(record));
  }
}
