package dev.linchpin.flink.job;

import static dev.linchpin.flink.job.Samples.GRAPH;
import static dev.linchpin.flink.job.Samples.PLAIN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Event;
import dev.linchpin.Ranking;
import dev.linchpin.connectors.format.EventJson;
import dev.linchpin.connectors.kafka.Connection;
import dev.linchpin.connectors.kafka.Topics;
import dev.linchpin.connectors.settings.UserError;
import dev.linchpin.flink.feedback.Thief;
import dev.linchpin.testing.Graphs;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RecoveryTest {
  private final Trial trial = new Trial();

  @AfterEach
  void close() throws Exception {
    trial.close();
  }

  @Test
  void aFailureInTheMiddleOfAnEpochLosesAndRepeatsNothing() throws Exception {
    List<Event> torus = Samples.torus(100, "torus");
    List<Event> events = Samples.stream(5, PLAIN, 200);
    trial.start("--parallelism 2");
    trial.send(events.subList(0, 100));
    trial.settle();
    trial.send(torus);
    trial.until(
        () ->
            Metrics.sum(trial.id(), "events") == 100 + torus.size()
                && Metrics.sum(trial.id(), "computing") == 2);
    long checkpoints = trial.checkpoints();
    trial.until(() -> trial.checkpoints() > checkpoints);
    trial.send(null, new byte[] {'{'}, null);
    for (Event event : events.subList(100, 150)) {
      trial.send(event);
    }
    Servers.replaceTaskManager();
    assertFalse(
        trial.rankings("torus", false).stream()
            .anyMatch(ranking -> ranking.events() == torus.size()),
        "the failure came too late");
    for (Event event : events.subList(150, events.size())) {
      trial.send(event);
    }

    trial.ranking(GRAPH, ranking -> ranking.events() == events.size());
    Samples.checkPrefixes(PLAIN, events, trial.history(GRAPH));
    Samples.checkTorus(100, trial.ranking("torus", ranking -> ranking.events() == torus.size()));
    assertEquals(
        1,
        trial.history("torus").stream()
            .filter(ranking -> ranking.events() == torus.size())
            .count());
    assertEquals(100 + torus.size(), trial.rejected(1).get(0).offset());
    assertTrue(trial.hasRestarted());
  }

  @Test
  void aLostReceiptDoesNotStallTheJob() throws Exception {
    trial.start("--parallelism 1");
    List<Event> events = new ArrayList<>(Graphs.path(3));
    trial.send(events);
    trial.settle();
    trial.until(
        () -> {
          CompletableFuture<Integer> stolen =
              Thief.lurk(Servers.FLINK, trial.id(), "linchpin-keeper");
          events.add(Graphs.edge(events.size(), events.size() + 1));
          trial.send(events.get(events.size() - 1));
          return stolen.get() > 0;
        });
    events.add(Event.insert("1", "x"));
    trial.send(events.get(events.size() - 1));

    trial.settled(GRAPH);
    Samples.checkPrefixes(PLAIN, events, trial.history(GRAPH));
    assertFalse(trial.hasRestarted());
  }

  @Test
  void resumesWithOtherOptionsUnlessTheyChangeWhatTheStateMeans() throws Exception {
    trial.send(Graphs.parse("a-b b-c"));
    trial.start("--parallelism 2");
    assertEquals(1, Samples.scores(trial.settled(GRAPH)).get("b"));
    trial.stop();

    for (String change : List.of("--directed", "--window 1d", "--format debezium")) {
      trial.start(change);
      String refusal = trial.refusal();
      assertTrue(refusal.contains("cannot resume with " + change), refusal);
    }

    trial.start("--parallelism 3 --top 2 --mode full --state-backend rocksdb");
    trial.send(Event.insert("a", "c"));
    Ranking last = trial.settled(GRAPH);
    assertEquals(Map.of("a", 0.0, "b", 0.0), Samples.scores(last));
    assertEquals(3, last.events());
    assertEquals(1, last.top().get(1).previousRank());
    assertEquals(last.epoch(), trial.history(GRAPH).size());
  }

  @Test
  void debeziumRowsSurviveARestart() throws Exception {
    trial.start("--format debezium");
    change(7, "c", "{'id':7,'src':'a','dst':'b'}");
    assertEquals(Set.of("a", "b"), nodes());
    change(7, "u", "{'id':7,'src':'a','dst':'c'}");
    change(8, "c", "{'id':8,'src':'x','dst':'y'}");
    assertEquals(Set.of("a", "c", "x", "y"), nodes());
    trial.stop();

    trial.start("--format debezium");
    change(7, "d", "null");
    trial.send("{\"id\":7}", null, null);
    assertEquals(Set.of("x", "y"), nodes());
    trial.send("{\"id\":8}", null, null);
    assertEquals(Set.of(), nodes());
    trial.rejected(0);
  }

  @Test
  void eventsLostToRetentionAreNeverPassedOverInSilence() throws Exception {
    trial.send(Graphs.path(6));
    deleteBefore(2);
    String message = assertThrows(UserError.class, () -> trial.define("")).getMessage();
    assertTrue(message.contains("first 2 records") && message.contains("--start"), message);
    assertThrows(UserError.class, () -> trial.define("--start 2001-01-01"));

    trial.start("--start earliest");
    assertEquals(Set.of("2", "3", "4", "5"), nodes());
    trial.stop();
    trial.start("");
    trial.send(Event.insert("5", "6"));
    assertEquals(5, nodes().size());
    trial.stop();

    trial.send(Graphs.parse("p-q q-r"));
    deleteBefore(7);
    trial.start("");
    assertTrue(trial.refusal().contains("retention has deleted unread events"));
  }

  @Test
  void twoJobsOnOneBrokerStartWhereTheyAreToldAndDoNotFenceEachOther() throws Exception {
    try (Trial other = new Trial()) {
      trial.send(Graphs.parse("old-a"));
      trial.start("--start latest --job-id same");
      Topics.createEdges(other.kafka);
      long now = System.currentTimeMillis();
      other.send(null, EventJson.write(Event.insert("old", "a")), now - 60_000);
      other.send(Event.insert("new", "a"));
      other.start("--job-id same --start " + Instant.ofEpochMilli(now - 30_000));
      for (Event event : Graphs.parse("a-b b-c")) {
        trial.send(event);
        other.send(event);
        trial.settle();
        other.settle();
      }
      assertEquals(Set.of("a", "b", "c"), nodes());
      assertEquals(Set.of("new", "a", "b", "c"), Samples.scores(other.settled(GRAPH)).keySet());
      assertFalse(trial.hasRestarted() || other.hasRestarted());
    }
  }

  private Set<String> nodes() {
    return Samples.scores(trial.settled(GRAPH)).keySet();
  }

  private void change(int row, String op, String after) throws Exception {
    String before = op.equals("d") ? "{'id':" + row + "}" : "null";
    String value =
        "{'before':%s,'after':%s,'op':'%s','source':{'table':'links'}}"
            .formatted(before, after, op);
    trial.send("{\"id\":" + row + "}", value.replace('\'', '"').getBytes(UTF_8), null);
  }

  private void deleteBefore(long offset) {
    try (Connection kafka = new Connection(trial.kafka)) {
      kafka.await(
          kafka
              .admin()
              .deleteRecords(
                  Map.of(
                      new TopicPartition(trial.kafka.edgesTopic(), 0),
                      RecordsToDelete.beforeOffset(offset)))
              .all());
    }
  }
}
