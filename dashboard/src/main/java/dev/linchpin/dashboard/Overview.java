package dev.linchpin.dashboard;

import dev.linchpin.connectors.kafka.KafkaSettings;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The stream's {@code health} event: all that the page shows besides rankings and alerts.
 *
 * @param time the dashboard's clock, by which the page tells ages
 * @param heardAt when the job last gave a sign of life
 * @param kafka where events go, and whether the broker answers
 * @param graphs every graph's name, with the number of its alerts that fire
 * @param health the health of the stream's graph, or of each
 * @param rejected how many records the job has set aside
 * @param alertmanagers how delivery is going
 */
record Overview(
    Instant time,
    @Nullable Instant heardAt,
    Kafka kafka,
    Map<String, Integer> graphs,
    List<Health> health,
    long rejected,
    List<Delivery.Outcome> alertmanagers) {

  record Kafka(String servers, String edgesTopic, boolean connected, boolean current) {}

  static Overview of(
      View view, KafkaSettings kafka, List<Delivery> deliveries, @Nullable String graph) {
    Instant now = Instant.now();
    Map<String, Integer> graphs = new TreeMap<>();
    view.board().names().forEach(name -> graphs.put(name, 0));
    view.alerts()
        .counts()
        .forEach((rule, count) -> graphs.merge(rule.graph(), count, Integer::sum));
    return new Overview(
        now,
        view.board().heardAt(),
        new Kafka(kafka.bootstrapServers(), kafka.edgesTopic(), view.connected(), view.current()),
        graphs,
        view.board().health(graph, now),
        view.rejections().summary().count(),
        deliveries.stream().map(Delivery::outcome).toList());
  }
}
