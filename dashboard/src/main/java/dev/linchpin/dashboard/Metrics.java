package dev.linchpin.dashboard;

import dev.linchpin.Ranking;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One scrape, in Prometheus' text format.
 *
 * <p>Each is made afresh from the view, so a node that leaves the top takes its series with it.
 */
final class Metrics {
  static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

  private final Map<Family, Map<Labels, Double>> samples = new EnumMap<>(Family.class);

  private Metrics() {}

  static byte[] scrape(View view, List<Delivery> deliveries, Instant now) throws IOException {
    Metrics metrics = new Metrics();
    metrics.addDashboard(view, deliveries);
    // Values from part of the way through the topics would look like news to a query.
    if (view.current()) {
      metrics.addJob(view, now);
    }
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    MetricSnapshots.Builder families = MetricSnapshots.builder();
    metrics.samples.forEach((family, values) -> families.metricSnapshot(snapshot(family, values)));
    PrometheusTextFormatWriter.create().write(text, families.build());
    return text.toByteArray();
  }

  private void addDashboard(View view, List<Delivery> deliveries) {
    add(Family.KAFKA_UP, Labels.EMPTY, view.connected() ? 1 : 0);
    for (Feed feed : view.feeds()) {
      add(Family.UNREADABLE_RECORDS_TOTAL, Labels.of("topic", feed.topic()), feed.unreadable());
    }
    for (Delivery delivery : deliveries) {
      Delivery.Outcome outcome = delivery.outcome();
      Labels labels = Labels.of("alertmanager", outcome.url());
      add(Family.ALERTMANAGER_UP, labels, outcome.problem() == null ? 1 : 0);
      add(Family.ALERTMANAGER_FAILURES_TOTAL, labels, outcome.failures());
    }
  }

  private void addJob(View view, Instant now) {
    Instant heard = view.board().heardAt();
    add(
        Family.HEARTBEAT_AGE_SECONDS,
        Labels.EMPTY,
        heard == null ? Double.POSITIVE_INFINITY : seconds(heard, now));
    add(Family.REJECTED_RECORDS_TOTAL, Labels.EMPTY, view.rejections().summary().count());
    view.alerts()
        .counts()
        .forEach(
            (rule, count) ->
                add(
                    Family.ALERTS_FIRING,
                    Labels.of("graph", rule.graph(), "rule", rule.name()),
                    count));
    view.board().health(null, now).forEach(health -> addHealth(health, now));
    view.board().since(0, null).forEach(latest -> addRanking(latest.ranking()));
  }

  private void addHealth(Health health, Instant now) {
    Labels graph = Labels.of("graph", health.graph());
    Instant ranked = health.rankedAt();
    Instant since = health.computingSince();
    add(Family.RANKING_AGE_SECONDS, graph, ranked == null ? null : seconds(ranked, now));
    add(Family.EPOCH, graph, health.epoch());
    add(Family.UNRANKED_EVENTS, graph, health.unrankedEvents());
    add(Family.DROPPED_EVENTS_TOTAL, graph, health.droppedEvents());
    add(Family.COMPUTING_SECONDS, graph, since == null ? 0 : seconds(since, now));
    add(Family.EPOCH_PROGRESS_RATIO, graph, health.progress());
  }

  private void addRanking(Ranking ranking) {
    Labels graph = Labels.of("graph", ranking.graph());
    Double delay = ranking.work().delayMillis();
    add(Family.NODES, graph, ranking.nodes());
    add(Family.EDGES, graph, ranking.edges());
    add(Family.EVENTS_TOTAL, graph, ranking.events());
    add(Family.EXACT, graph, ranking.exact() ? 1 : 0);
    add(Family.CENTRALIZATION, graph, ranking.centralization());
    add(Family.DELAY_SECONDS, graph, delay == null ? null : delay / 1000);
    add(Family.EPOCH_SECONDS, graph, ranking.work().millis() / 1000);
    add(Family.EPOCH_SOURCES, graph, ranking.work().sources());
    for (List<Ranking.Entry> entries : List.of(ranking.top(), ranking.watched())) {
      for (Ranking.Entry entry : entries) {
        String target = entry.target();
        Labels item =
            target == null
                ? graph.add("node", entry.node())
                : graph.add("source", entry.node()).add("target", target);
        add(Family.RANK, item, entry.rank());
        add(Family.SCORE, item, entry.score());
        add(Family.NORMALIZED_SCORE, item, entry.normalized());
        add(Family.SCORE_ERROR, item, entry.error());
      }
    }
  }

  private void add(Family family, Labels labels, @Nullable Number value) {
    if (value != null) {
      samples
          .computeIfAbsent(family, unused -> new LinkedHashMap<>())
          .put(labels, value.doubleValue());
    }
  }

  private static MetricSnapshot snapshot(Family family, Map<Labels, Double> values) {
    if (family.counts()) {
      CounterSnapshot.Builder counter = CounterSnapshot.builder().name(family.prometheusName());
      values.forEach(
          (labels, value) ->
              counter.dataPoint(
                  CounterDataPointSnapshot.builder().labels(labels).value(value).build()));
      return counter.help(family.help()).build();
    }
    GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(family.prometheusName());
    values.forEach(
        (labels, value) ->
            gauge.dataPoint(GaugeDataPointSnapshot.builder().labels(labels).value(value).build()));
    return gauge.help(family.help()).build();
  }

  private static double seconds(Instant from, Instant to) {
    return Math.max(0, Duration.between(from, to).toMillis() / 1000.0);
  }
}
