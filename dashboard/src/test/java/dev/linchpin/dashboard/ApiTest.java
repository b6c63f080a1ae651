package dev.linchpin.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.linchpin.Ranking;
import dev.linchpin.connectors.kafka.Broker;
import dev.linchpin.connectors.records.RankingJson;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(SharedBroker.class)
class ApiTest {
  @Test
  void waitsForTopicsAndServesGraphsOfAnyName(Stage stage) {
    stage.start();
    assertEquals(0, stage.json("/api/graphs").size());
    assertEquals(404, Web.get(stage.url() + "/api/graphs/default/ranking").statusCode());

    List<String> names = List.of("default", "eu/west 1", "é+%2F?#;");
    names.forEach(name -> stage.publish(Samples.ranking(name, 3, "a", "b")));
    Web.eventually()
        .untilAsserted(
            () -> assertEquals(names, stage.json("/api/graphs").findValuesAsText("graph")));
    for (String name : names) {
      String body = Web.get(stage.url() + "/api/graphs/" + Web.encode(name) + "/ranking").body();
      assertEquals(Samples.ranking(name, 3, "a", "b"), RankingJson.read(body.getBytes(UTF_8)));
    }
    assertEquals(400, Web.get(stage.url() + "/api/history?range=week").statusCode());
    assertEquals(400, Web.get(stage.url() + "/api/alerts?limit=-1").statusCode());
  }

  @Test
  void rebuildsAQuietGraphAndOldHistoryFromBehindABusyOne(Stage stage) {
    long start = System.currentTimeMillis() / 15_000 * 15_000 - 1_800_000;
    stage.publish(Samples.ranking("quiet", 1, "old"), start);
    stage.publish(Samples.ranking("quiet", 2, "last"), start + 1);
    stage.publish(Samples.ranking("busy", 1, "early", "late"), start);
    Ranking busy = Samples.ranking("busy", 2, "late");
    for (int i = 0; i < View.TAIL + 10; i++) {
      stage.publish(busy, start + 600_000 + i);
    }
    stage.start();

    Web.eventually()
        .untilAsserted(
            () ->
                assertEquals(
                    "last", stage.json("/api/graphs/quiet/ranking").at("/top/0/node").asText()));
    assertEquals(2, stage.json("/api/graphs/busy/ranking").get("epoch").asInt());
    assertEquals(
        Web.parse(
            """
            [{"node":"late","target":null,"ranks":[2,1],"scores":[60.0,120.0]},
             {"node":"early","target":null,"ranks":[1,null],"scores":[120.0,null]}]"""),
        stage.json("/api/history?graph=busy&range=1h").get("series"));
  }

  @Test
  void showsOnlyCommittedAlertsAndSkipsStrayRecords(Stage stage) {
    stage.publish(Samples.firing("over"));
    stage.publish(Samples.resolved("over"));
    stage.send(stage.kafka.alertsTopic(), null, "hello".getBytes(UTF_8), 1);
    stage.send(stage.kafka.alertsTopic(), "tombstone", null, 1);
    stage.start();
    stage.transact(Samples.firing("aborted"), false);
    stage.transact(Samples.firing("committed"), true);

    Web.eventually().until(() -> stage.json("/api/alerts").get("firing_count").asInt() > 0);
    JsonNode alerts = stage.json("/api/alerts");
    assertEquals(List.of("committed"), alerts.get("firing").findValuesAsText("node"));
    assertEquals(
        List.of("firing", "resolved", "firing"), alerts.get("recent").findValuesAsText("status"));
    assertEquals(0, stage.json("/api/alerts?graph=other").get("firing_count").asInt());
    String skipped = "unreadable_records_total{topic=\"" + stage.kafka.alertsTopic() + "\"} 1.0";
    assertTrue(Web.get(stage.url() + "/metrics").body().contains(skipped));
  }

  @Test
  void reportsABrokerThatIsDownAndReadsOnWhenItReturns(@TempDir Path folder) {
    Broker broker = Broker.start(folder, 0, Map.of());
    try (Stage stage = new Stage(broker.bootstrapServers())) {
      stage.publish(Samples.ranking("default", 1, "a"));
      stage.start();
      broker.close();
      Web.eventually().until(() -> Web.get(stage.url() + "/healthz").body().contains("no-kafka"));
      assertEquals(503, Web.get(stage.url() + "/healthz").statusCode());
      assertEquals(1, stage.json("/api/graphs/default/ranking").get("epoch").asInt());

      broker = Broker.start(folder, broker.port(), Map.of());
      stage.publish(Samples.ranking("default", 2, "b"));
      Web.eventually().until(() -> stage.json("/api/graphs").at("/0/epoch").asInt() == 2);
      assertEquals("ok", stage.json("/healthz").get("status").asText());
    } finally {
      broker.close();
    }
  }
}
