package dev.linchpin.flink.job;

import dev.linchpin.Ranking;
import dev.linchpin.alert.Alert;
import dev.linchpin.connectors.records.AlertJson;
import dev.linchpin.connectors.records.RankingJson;
import dev.linchpin.connectors.records.Rejected;
import dev.linchpin.connectors.records.RejectedJson;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Cuts a record down until its topic takes it, since one that is refused would fail the job. */
final class Fit {
  /** The field of a ranking's {@code work} that counts the entries cut off. */
  static final String OMITTED = "top_omitted";

  private Fit() {}

  /** The ranking without its extras, and with as much of its top as fits; null if nothing does. */
  static byte @Nullable [] ranking(byte[] json, int limit) {
    Ranking whole = RankingJson.read(json);
    return longest(whole.top().size(), limit, kept -> RankingJson.write(shortened(whole, kept)));
  }

  /** The alert with as many of its changes as fit; null if nothing does. */
  static byte @Nullable [] alert(byte[] json, int limit) {
    Alert whole = AlertJson.read(json);
    return longest(whole.changes().size(), limit, kept -> AlertJson.write(shortened(whole, kept)));
  }

  /** The record with as much of its value as fits; null if nothing does. */
  static byte @Nullable [] rejected(Rejected whole, int limit) {
    byte[] value = Objects.requireNonNullElse(whole.value(), new byte[0]);
    String cause = whole.cause() + " (the value here is cut short)";
    return longest(
        Math.min(value.length, limit),
        limit,
        kept ->
            RejectedJson.write(
                new Rejected(
                    whole.topic(),
                    whole.partition(),
                    whole.offset(),
                    cause,
                    Arrays.copyOf(value, kept))));
  }

  private static byte @Nullable [] longest(int most, int limit, IntFunction<byte[]> form) {
    byte[] best = null;
    int low = 0;
    int high = most;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      byte[] json = form.apply(middle);
      if (json.length <= limit) {
        best = json;
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return best;
  }

  private static Ranking shortened(Ranking whole, int kept) {
    Ranking.Work work = whole.work();
    Map<String, Long> counts = new LinkedHashMap<>(work.counts());
    counts.put(OMITTED, (long) whole.top().size() - kept);
    return new Ranking(
        whole.graph(),
        whole.epoch(),
        whole.events(),
        whole.time(),
        whole.metric(),
        whole.exact(),
        whole.samples(),
        whole.rounded(),
        whole.nodes(),
        whole.edges(),
        whole.centralization(),
        whole.top().subList(0, kept),
        List.of(),
        List.of(),
        List.of(),
        whole.changed(),
        whole.offsets(),
        new Ranking.Work(
            work.strategy(), work.sources(), work.millis(), work.delayMillis(), counts));
  }

  private static Alert shortened(Alert whole, int kept) {
    return new Alert(
        whole.rule(),
        whole.status(),
        whole.graph(),
        whole.node(),
        whole.target(),
        whole.epoch(),
        whole.time(),
        whole.rank(),
        whole.score(),
        whole.normalized(),
        whole.reason(),
        whole.labels(),
        whole.changes().subList(0, kept));
  }
}
