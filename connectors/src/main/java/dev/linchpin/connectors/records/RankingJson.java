package dev.linchpin.connectors.records;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.linchpin.Metric;
import dev.linchpin.Ranking;
import dev.linchpin.codec.EnumText;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A ranking as a record on the rankings topic, and as a line of {@code --output json}. */
public final class RankingJson {
  private static final Set<String> WORK_FIELDS = Set.of("sources", "millis", "delay_millis");

  private RankingJson() {}

  /** One line of UTF-8, without its line end. */
  public static byte[] write(Ranking ranking) {
    return JsonLineWriter.object(
        out -> {
          writeHeader(out, ranking);
          writeEntries(out, "top", ranking.top());
          if (!ranking.watched().isEmpty()) {
            writeEntries(out, "watched", ranking.watched());
          }
          out.writeArrayFieldStart("links");
          for (Ranking.Link link : ranking.links()) {
            out.writeStartObject();
            JsonLineWriter.nodeOrEdge(out, link.source(), link.target());
            out.writeEndObject();
          }
          out.writeEndArray();
          ChangesJson.write(out, ranking.changes());
          out.writeNumberField("changed", ranking.changed());
          out.writeObjectFieldStart("offsets");
          writeCounts(out, ranking.offsets());
          out.writeEndObject();
          writeWork(out, ranking.work());
        });
  }

  /**
   * Reads a record of this or any other release.
   *
   * @throws IllegalArgumentException if the bytes are not a ranking
   */
  public static Ranking read(byte[] json) {
    OutputRecordFields record = OutputRecordFields.parse(json);
    return new Ranking(
        record.text("graph"),
        record.longValue("epoch"),
        record.longValue("events"),
        record.optional("time", OutputRecordFields::time),
        record.enumValue("metric", Metric.class),
        record.booleanValue("exact"),
        record.optional("samples", OutputRecordFields::intValue),
        record.has("rounded") && record.booleanValue("rounded"),
        record.intValue("nodes"),
        record.longValue("edges"),
        record.optional("centralization", OutputRecordFields::doubleValue),
        record.list("top", RankingJson::readEntry),
        record.list("watched", RankingJson::readEntry),
        record.list("links", link -> new Ranking.Link(link.text("source"), link.text("target"))),
        ChangesJson.read(record),
        record.longValue("changed"),
        record.map("offsets", OutputRecordFields::longValue),
        readWork(record.object("work")));
  }

  private static void writeHeader(JsonGenerator out, Ranking ranking) throws IOException {
    out.writeStringField("graph", ranking.graph());
    out.writeNumberField("epoch", ranking.epoch());
    out.writeNumberField("events", ranking.events());
    JsonLineWriter.time(out, "time", ranking.time());
    out.writeStringField("metric", EnumText.format(ranking.metric()));
    out.writeBooleanField("exact", ranking.exact());
    if (ranking.samples() != null) {
      out.writeNumberField("samples", ranking.samples());
    }
    if (ranking.rounded()) {
      out.writeBooleanField("rounded", true);
    }
    out.writeNumberField("nodes", ranking.nodes());
    out.writeNumberField("edges", ranking.edges());
    JsonLineWriter.numberIfPresent(out, "centralization", ranking.centralization());
  }

  private static void writeEntries(JsonGenerator out, String name, List<Ranking.Entry> entries)
      throws IOException {
    out.writeArrayFieldStart(name);
    for (Ranking.Entry entry : entries) {
      out.writeStartObject();
      writeEntryFields(out, entry);
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  /** A what-if's entries start with the same fields. */
  static void writeEntryFields(JsonGenerator out, Ranking.Entry entry) throws IOException {
    out.writeNumberField("rank", entry.rank());
    JsonLineWriter.nodeOrEdge(out, entry.node(), entry.target());
    out.writeNumberField("score", entry.score());
    out.writeNumberField("normalized", entry.normalized());
    JsonLineWriter.numberIfPresent(out, "error", entry.error());
    JsonLineWriter.integerOrNull(out, "previous_rank", entry.previousRank());
  }

  static Ranking.Entry readEntry(OutputRecordFields entry) {
    return new Ranking.Entry(
        entry.intValue("rank"),
        entry.nodeOrSource(),
        entry.optional("target", OutputRecordFields::text),
        entry.doubleValue("score"),
        entry.doubleValue("normalized"),
        entry.optional("error", OutputRecordFields::doubleValue),
        entry.optional("previous_rank", OutputRecordFields::intValue));
  }

  private static void writeWork(JsonGenerator out, Ranking.Work work) throws IOException {
    out.writeObjectFieldStart("work");
    out.writeStringField("strategy", work.strategy());
    out.writeNumberField("sources", work.sources());
    out.writeNumberField("millis", work.millis());
    JsonLineWriter.numberIfPresent(out, "delay_millis", work.delayMillis());
    writeCounts(out, work.counts());
    out.writeEndObject();
  }

  private static Ranking.Work readWork(OutputRecordFields work) {
    Map<String, Long> counts = work.integerFields();
    counts.keySet().removeAll(WORK_FIELDS);
    return new Ranking.Work(
        work.text("strategy"),
        work.longValue("sources"),
        work.doubleValue("millis"),
        work.optional("delay_millis", OutputRecordFields::doubleValue),
        counts);
  }

  private static void writeCounts(JsonGenerator out, Map<String, Long> counts) throws IOException {
    for (Map.Entry<String, Long> count : counts.entrySet()) {
      out.writeNumberField(count.getKey(), count.getValue());
    }
  }
}
