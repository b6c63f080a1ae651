package dev.linchpin.flink.job;

import static dev.linchpin.flink.job.Samples.GRAPH;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Event;
import dev.linchpin.testing.Graphs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlertingTest {
  private final Trial trial = new Trial();
  @TempDir Path folder;

  @AfterEach
  void close() throws Exception {
    trial.close();
  }

  @Test
  void periodsElapseOnASilentTopicAndAlertsAlternateAcrossAFailure() throws Exception {
    trial.start(rules("{name: key, rank_at_most: 1, for: 300ms, keep_firing_for: 300ms}"));
    trial.send(Graphs.parse("a-b b-c"));
    assertEquals(List.of("b FIRING"), alerts(1));

    Servers.replaceTaskManager();
    trial.send(Event.insert("a", "c"));
    assertEquals(List.of("b FIRING", "b RESOLVED"), alerts(2));
    trial.send(Event.delete("a", "b"));
    assertEquals(List.of("b FIRING", "b RESOLVED", "c FIRING"), alerts(3));
    assertTrue(trial.hasRestarted());
  }

  @Test
  void aBacklogPagesOnlyForItsFinalState() throws Exception {
    List<Event> events = new ArrayList<>();
    for (int hub = 0; hub < 20_000; hub++) {
      events.addAll(
          List.of(
              Event.deleteNode("hub " + (hub - 1)),
              Event.insert("a", "hub " + hub),
              Event.insert("hub " + hub, "b")));
    }
    trial.send(events);
    trial.start(rules("{name: key, rank_at_most: 1}"));
    assertEquals(events.size(), trial.settled(GRAPH).events());
    assertEquals(List.of("hub 19999 FIRING"), alerts(1));
  }

  private String rules(String rule) throws IOException {
    return "--parallelism 2 --rules "
        + Files.writeString(folder.resolve("rules.yml"), "rules: [" + rule + "]");
  }

  private List<String> alerts(int count) {
    trial.until(() -> trial.alerts().size() >= count);
    return trial.alerts().stream().map(alert -> alert.node() + " " + alert.status()).toList();
  }
}
