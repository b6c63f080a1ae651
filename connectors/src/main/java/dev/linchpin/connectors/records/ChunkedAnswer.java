package dev.linchpin.connectors.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.linchpin.Metric;
import dev.linchpin.Ranking;
import dev.linchpin.connectors.records.AnswerPart.Outcome;
import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;

/**
 * A job's answer to one question, cut into parts that each fit a Kafka record. Parts are written as
 * they are taken, so that a million scores are never in memory as text. Not thread-safe.
 */
public final class ChunkedAnswer implements Iterator<AnswerPart> {
  /** JSON takes up to six bytes for a character, and Kafka by default a megabyte for a record. */
  private static final int PART_CHARS = 128 * 1024;

  private final DashboardQuestion question;
  private final Outcome outcome;
  private final long epoch;
  private final StringBuilder unsent;
  private final Iterator<Ranking.Entry> rows;
  private int index;

  private ChunkedAnswer(
      DashboardQuestion question,
      Outcome outcome,
      long epoch,
      String start,
      Iterator<Ranking.Entry> rows) {
    this.question = question;
    this.outcome = outcome;
    this.epoch = epoch;
    this.unsent = new StringBuilder(start);
    this.rows = rows;
  }

  /** Says why there is no answer, in a sentence that the user is shown. */
  public static ChunkedAnswer refusal(DashboardQuestion question, Outcome outcome, String cause) {
    return new ChunkedAnswer(question, outcome, 0, cause, Collections.emptyIterator());
  }

  /** Answers with a JSON object in UTF-8, such as a what-if record. */
  public static ChunkedAnswer json(DashboardQuestion question, long epoch, byte[] json) {
    return new ChunkedAnswer(
        question, Outcome.ANSWERED, epoch, new String(json, UTF_8), Collections.emptyIterator());
  }

  /** Answers with every score, best first, as CSV. */
  public static ChunkedAnswer scores(
      DashboardQuestion question, long epoch, Metric metric, Iterator<Ranking.Entry> entries) {
    return new ChunkedAnswer(question, Outcome.ANSWERED, epoch, RankingCsv.header(metric), entries);
  }

  /** Answers with one node's standing. */
  public static ChunkedAnswer node(
      DashboardQuestion question, long epoch, boolean exact, NodeStanding standing) {
    return object(question, epoch, exact, out -> writeStanding(out, standing));
  }

  /** Answers a search with the ids that it found. */
  public static ChunkedAnswer matches(
      DashboardQuestion question, long epoch, boolean exact, List<String> nodes) {
    return object(
        question,
        epoch,
        exact,
        out -> {
          out.writeArrayFieldStart("nodes");
          for (String node : nodes) {
            out.writeString(node);
          }
          out.writeEndArray();
        });
  }

  @Override
  public boolean hasNext() {
    return index == 0 || !unsent.isEmpty() || rows.hasNext();
  }

  @Override
  public AnswerPart next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    while (unsent.length() < PART_CHARS && rows.hasNext()) {
      RankingCsv.appendRow(unsent, question.graph(), epoch, rows.next());
    }
    int end = Math.min(unsent.length(), PART_CHARS);
    // Each part is encoded by itself, so a surrogate pair must stay together.
    if (end < unsent.length() && Character.isHighSurrogate(unsent.charAt(end - 1))) {
      end--;
    }
    String text = unsent.substring(0, end);
    unsent.delete(0, end);
    index++;
    return new AnswerPart(question.id(), outcome, epoch, index - 1, !hasNext(), text);
  }

  private static ChunkedAnswer object(
      DashboardQuestion question, long epoch, boolean exact, JsonLineWriter.FieldsWriter fields) {
    return json(
        question,
        epoch,
        JsonLineWriter.object(
            out -> {
              out.writeStringField("graph", question.graph());
              out.writeNumberField("epoch", epoch);
              out.writeBooleanField("exact", exact);
              fields.write(out);
            }));
  }

  private static void writeStanding(JsonGenerator out, NodeStanding standing) throws IOException {
    out.writeStringField("node", standing.node());
    Ranking.Entry entry = standing.entry();
    if (entry == null) {
      out.writeNullField("rank");
      out.writeNullField("score");
      out.writeNullField("normalized");
    } else {
      out.writeNumberField("rank", entry.rank());
      out.writeNumberField("score", entry.score());
      out.writeNumberField("normalized", entry.normalized());
      JsonLineWriter.numberIfPresent(out, "error", entry.error());
    }
    out.writeNumberField("degree", standing.degree());
    out.writeNumberField("cuts_off", standing.cutsOff());
  }
}
