package dev.linchpin.connectors.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.linchpin.Event;
import dev.linchpin.Metric;
import dev.linchpin.Ranking;
import dev.linchpin.WhatIf;
import dev.linchpin.codec.EnumText;
import java.io.IOException;

/** A what-if as a line of {@code what-if --output json}, and as the answer of a live job. */
public final class WhatIfJson {
  private WhatIfJson() {}

  /** One line of UTF-8, without its line end. */
  public static byte[] write(WhatIf whatIf) {
    return JsonLineWriter.object(
        out -> {
          out.writeStringField("graph", whatIf.graph());
          out.writeNumberField("epoch", whatIf.epoch());
          out.writeStringField("metric", EnumText.format(whatIf.metric()));
          out.writeBooleanField("exact", whatIf.exact());
          out.writeArrayFieldStart("changes");
          for (Event change : whatIf.changes()) {
            // The record names the graph once.
            byte[] event = EventJson.write(change.withGraph(Event.DEFAULT_GRAPH));
            out.writeRawValue(new String(event, UTF_8));
          }
          out.writeEndArray();
          writeTop(out, whatIf);
          writeGainers(out, whatIf);
          writeStranded(out, whatIf.stranded());
        });
  }

  /**
   * Reads a record of this or any other release.
   *
   * @throws IllegalArgumentException if the bytes are not a what-if
   */
  public static WhatIf read(byte[] json) {
    OutputRecordFields record = OutputRecordFields.parse(json);
    String graph = record.text("graph");
    OutputRecordFields stranded = record.object("stranded");
    return new WhatIf(
        graph,
        record.longValue("epoch"),
        record.enumValue("metric", Metric.class),
        record.booleanValue("exact"),
        record.list("changes", event -> EventJson.read(event, graph)),
        record.list("top", WhatIfJson::readEntry),
        record.list("gainers", WhatIfJson::readGainer),
        new WhatIf.Stranded(stranded.intValue("count"), stranded.texts("nodes")));
  }

  private static WhatIf.Entry readEntry(OutputRecordFields fields) {
    Ranking.Entry entry = RankingJson.readEntry(fields);
    return new WhatIf.Entry(
        entry.rank(),
        entry.node(),
        entry.target(),
        entry.score(),
        entry.normalized(),
        entry.error(),
        entry.previousRank(),
        fields.doubleValue("previous_score"));
  }

  private static WhatIf.Gainer readGainer(OutputRecordFields gainer) {
    return new WhatIf.Gainer(
        gainer.nodeOrSource(),
        gainer.optional("target", OutputRecordFields::text),
        gainer.doubleValue("score"),
        gainer.doubleValue("previous_score"));
  }

  private static void writeTop(JsonGenerator out, WhatIf whatIf) throws IOException {
    out.writeArrayFieldStart("top");
    for (WhatIf.Entry entry : whatIf.top()) {
      out.writeStartObject();
      RankingJson.writeEntryFields(
          out,
          new Ranking.Entry(
              entry.rank(),
              entry.node(),
              entry.target(),
              entry.score(),
              entry.normalized(),
              entry.error(),
              entry.previousRank()));
      out.writeNumberField("previous_score", entry.previousScore());
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  private static void writeGainers(JsonGenerator out, WhatIf whatIf) throws IOException {
    out.writeArrayFieldStart("gainers");
    for (WhatIf.Gainer gainer : whatIf.gainers()) {
      out.writeStartObject();
      JsonLineWriter.nodeOrEdge(out, gainer.node(), gainer.target());
      out.writeNumberField("score", gainer.score());
      out.writeNumberField("previous_score", gainer.previousScore());
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  private static void writeStranded(JsonGenerator out, WhatIf.Stranded stranded)
      throws IOException {
    out.writeObjectFieldStart("stranded");
    out.writeNumberField("count", stranded.count());
    out.writeArrayFieldStart("nodes");
    for (String node : stranded.nodes()) {
      out.writeString(node);
    }
    out.writeEndArray();
    out.writeEndObject();
  }
}
