package dev.linchpin.connectors.records;

/** A heartbeat as a record on the status topic. */
public final class StatusJson {
  private StatusJson() {}

  /** One line of UTF-8. */
  public static byte[] write(Status status) {
    return Json.object(
        out -> {
          out.writeStringField("graph", status.graph());
          Json.time(out, "time", status.time());
          out.writeNumberField("events", status.events());
          out.writeNumberField("dropped", status.dropped());
          Json.time(out, "computing_since", status.computingSince());
          out.writeNumberField("fraction", status.fraction());
        });
  }

  /**
   * Reads a record of this or any other release.
   *
   * @throws IllegalArgumentException if the bytes are not a heartbeat
   */
  public static Status read(byte[] json) {
    Fields record = Fields.parse(json);
    return new Status(
        record.text("graph"),
        record.time("time"),
        record.count("events"),
        record.count("dropped"),
        record.optional("computing_since", Fields::time),
        record.number("fraction"));
  }
}
