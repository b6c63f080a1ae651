package dev.linchpin.dashboard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(SharedBroker.class)
class DeliveryTest {
  private static final String AWKWARD = "say \"hi\"\nthere";

  @TempDir Path folder;

  @Test
  void anAlertFiresIsSentAgainAndResolves(Stage stage) throws IOException {
    try (Daemon alertmanager = Daemon.alertmanager(folder, Web.freePort())) {
      stage.resendEvery(Duration.ofMillis(300));
      stage.createTopics();
      stage.start("--alertmanager", alertmanager.url() + "/");
      stage.transact(Samples.firing("aborted"), false);
      stage.transact(Samples.firing(AWKWARD), true);
      expect(alertmanager, Set.of(AWKWARD));

      JsonNode alert = active(alertmanager).get(0);
      assertEquals(
          Web.parse(
              """
              {"alertname":"new-key-node","graph":"default","node":"say \\"hi\\"\\nthere",
               "severity":"page","on_call_team":"core"}"""),
          alert.get("labels"));
      assertEquals(
          AWKWARD + " ranks 3, within the top 5", alert.at("/annotations/summary").asText());
      assertEquals("delete fra-1 - lon-1", alert.at("/annotations/changes").asText());
      assertEquals(
          stage.url() + "/#graph=default&node=say+%22hi%22%0Athere",
          alert.get("generatorURL").asText());
      Web.eventually().until(() -> end(active(alertmanager).get(0)).isAfter(end(alert)));
      assertEquals(alert.get("startsAt"), active(alertmanager).get(0).get("startsAt"));

      stage.publish(Samples.resolved(AWKWARD));
      expect(alertmanager, Set.of());
    }
  }

  @Test
  void neitherAnOutageNorARestartLosesWhatStillFires(Stage stage) throws IOException {
    int port = Web.freePort();
    String url = "http://127.0.0.1:" + port;
    Set<String> many = IntStream.range(0, 450).mapToObj(i -> "n" + i).collect(Collectors.toSet());
    stage.resendEvery(Duration.ofMillis(300));
    try (Daemon first = Daemon.alertmanager(folder, port)) {
      stage.publish(Samples.firing("before"));
      stage.start("--alertmanager", url);
      expect(first, Set.of("before"));
    }

    stage.publish(Samples.firing("during"));
    stage.publish(Samples.firing("passed"));
    stage.publish(Samples.resolved("passed"));
    Web.eventually().until(() -> metrics(stage).contains("_up{alertmanager=\"" + url + "\"} 0.0"));
    try (Daemon second = Daemon.alertmanager(folder, port)) {
      expect(second, Set.of("before", "during"));

      stage.stop();
      stage.publish(Samples.resolved("before"));
      stage.publish(Samples.resolved("during"));
      many.forEach(node -> stage.publish(Samples.firing(node)));
      stage.start("--alertmanager", url);
      expect(second, many);
    }
  }

  @Test
  void aWrongUrlShowsBeforeAnyAlertWhileTheOthersAreServedToTheEnd(Stage stage) throws IOException {
    try (Daemon alertmanager = Daemon.alertmanager(folder, Web.freePort())) {
      String wrong = alertmanager.url() + "/elsewhere";
      stage.createTopics();
      stage.start(
          "--alertmanager",
          wrong.replace("//", "//me:secret@"),
          "--alertmanager",
          alertmanager.url());
      Web.eventually()
          .until(() -> metrics(stage).contains("_up{alertmanager=\"" + wrong + "\"} 0.0"));
      assertTrue(metrics(stage).contains("_up{alertmanager=\"" + alertmanager.url() + "\"} 1.0"));
      assertFalse(metrics(stage).contains("secret"));

      stage.publish(Samples.firing("last"));
      stage.stop();
      expect(alertmanager, Set.of("last"));
    }
  }

  private static void expect(Daemon alertmanager, Set<String> nodes) {
    Web.eventually()
        .untilAsserted(
            () -> assertEquals(nodes, Set.copyOf(active(alertmanager).findValuesAsText("node"))));
  }

  private static JsonNode active(Daemon alertmanager) {
    return Web.json(alertmanager.url() + "/api/v2/alerts");
  }

  private static Instant end(JsonNode alert) {
    return Instant.parse(alert.get("endsAt").asText());
  }

  private static String metrics(Stage stage) {
    return Web.get(stage.url() + "/metrics").body();
  }
}
