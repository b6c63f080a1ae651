package dev.linchpin.flink.job;

import static dev.linchpin.flink.job.Samples.GRAPH;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Event;
import dev.linchpin.Options;
import dev.linchpin.Ranking;
import dev.linchpin.connectors.format.EventJson;
import dev.linchpin.testing.Graphs;
import dev.linchpin.testing.Reference;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ClockTest {
  private static final Instant NOON = Instant.parse("2020-03-01T12:00:00Z");

  private final Trial trial = new Trial();

  @AfterEach
  void close() throws Exception {
    trial.close();
  }

  @Test
  void eventTimeExpiresEdgesCountsLateEventsAndRefusesTheFuture() throws Exception {
    trial.start("--window 10m");
    trial.send(Event.insert("a", "b").withTime(NOON));
    trial.send(Event.insert("b", "c").withTime(NOON.plusSeconds(600)));
    trial.send(Event.insert("late", "c").withTime(NOON));
    trial.send(Event.insert("future", "c").withTime(Instant.now().plus(Duration.ofHours(2))));
    trial.send(Event.insert("timeless", "c"));

    assertEquals(Set.of("b", "c"), Samples.scores(trial.settled(GRAPH)).keySet());
    trial.status(GRAPH, status -> status.dropped() == 1);
    assertEquals(1, Metrics.sum(trial.id(), "late_events"));
    assertTrue(trial.rejected(2).get(0).cause().contains("hour ahead"));
  }

  @Test
  void aPartitionThatIsReadLateDoesNotChangeTheResult() throws Exception {
    trial.create(trial.kafka.edgesTopic(), 2, Map.of());
    Random random = new Random(3);
    List<Event> events = new ArrayList<>();
    for (int second = 0; second < 1_000; second++) {
      Event insert = Graphs.edge(random.nextInt(15), 15 + random.nextInt(15));
      events.add(
          (random.nextInt(4) == 0 ? Event.delete(insert.source(), insert.target()) : insert)
              .withTime(NOON.plusSeconds(second)));
    }
    Function<Event, Integer> partition = event -> Integer.parseInt(event.source()) % 2;
    trial.start("--window 80s --parallelism 2");
    for (int turn : List.of(0, 1)) {
      trial.send(
          events.stream().filter(event -> partition.apply(event) == turn).toList(), partition);
      trial.settle();
    }
    Reference.of(Options.builder().window(Duration.ofSeconds(80)).build(), events)
        .check(trial.settled(GRAPH));
  }

  @Test
  void kafkaTimestampsReplaceEventTimes() throws Exception {
    trial.start("--window 10m --clock kafka");
    long now = System.currentTimeMillis();
    trial.send(null, EventJson.write(Event.insert("a", "b").withTime(NOON)), now - 600_000);
    trial.send(null, EventJson.write(Event.insert("b", "c").withTime(NOON)), now);
    Ranking last = trial.settled(GRAPH);
    assertEquals(Set.of("b", "c"), Samples.scores(last).keySet());
    assertEquals(Instant.ofEpochMilli(now), last.time());
  }

  @Test
  void theWallClockExpiresEdgesOnASilentTopic() throws Exception {
    trial.start("--window 1s --clock wall");
    trial.settle();
    // Dated ahead, so that a slow machine still finds it inside the window.
    trial.send(Event.insert("a", "b").withTime(Instant.now().plusSeconds(2)));
    long epoch = trial.ranking(GRAPH, ranking -> ranking.edges() == 1).epoch();
    assertEquals(
        epoch + 1,
        trial.ranking(GRAPH, ranking -> ranking.edges() == 0 && ranking.events() == 1).epoch());
  }
}
