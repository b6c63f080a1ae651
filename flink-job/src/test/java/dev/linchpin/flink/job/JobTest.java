package dev.linchpin.flink.job;

import static dev.linchpin.flink.job.Samples.GRAPH;
import static dev.linchpin.flink.job.Samples.PLAIN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Event;
import dev.linchpin.Options;
import dev.linchpin.Ranking;
import dev.linchpin.connectors.format.EventJson;
import dev.linchpin.connectors.format.Limits;
import dev.linchpin.connectors.records.RankingJson;
import dev.linchpin.connectors.records.Rejected;
import dev.linchpin.testing.Graphs;
import dev.linchpin.testing.Reference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobTest {
  private final Trial trial = new Trial();

  @AfterEach
  void close() throws Exception {
    trial.close();
  }

  @ParameterizedTest
  @CsvSource({"1, exactly-once, false", "2, at-least-once, true", "3, exactly-once, true"})
  void everyRankingIsRightForItsEvents(int parallelism, String delivery, boolean weightedArcs)
      throws Exception {
    Options options = Options.builder().directed(weightedArcs).weighted(weightedArcs).build();
    List<Event> events = Samples.stream(parallelism, options, 150);
    trial.start(
        "--parallelism "
            + parallelism
            + " --delivery "
            + delivery
            + (weightedArcs ? " --directed --weighted" : ""));
    Random random = new Random(parallelism);
    for (int sent = 0; sent < events.size(); ) {
      trial.send(events.get(sent++));
      int count = sent;
      if (random.nextInt(8) == 0) {
        trial.until(
            () ->
                trial.rankings(GRAPH, false).stream()
                    .anyMatch(ranking -> ranking.events() == count));
      }
    }

    Ranking last = trial.settled(GRAPH);
    Samples.checkPrefixes(options, events, trial.history(GRAPH));
    assertTrue(last.epoch() > 10, "epochs: " + last.epoch());
    assertEquals(Map.of(trial.kafka.edgesTopic() + "-0", events.size() - 1L), last.offsets());
    assertNotNull(last.work().delayMillis());
    assertEquals(events.size(), Metrics.sum(trial.id(), "events"));
    assertEquals(last.epoch(), Metrics.sum(trial.id(), "rankings"));
    assertEquals(last.work().delayMillis(), Metrics.sum(trial.id(), "delay_millis"));
    assertFalse(trial.hasRestarted());
  }

  @Test
  void anIdlePartitionHoldsNothingUpAndKeyingByEdgeIsEnough() throws Exception {
    trial.create(trial.kafka.edgesTopic(), 3, Map.of());
    trial.start("--parallelism 2");
    List<Event> events = new ArrayList<>(Graphs.parse("a-b b-c"));
    trial.send(events, event -> 1);
    Reference.of(PLAIN, events).check(trial.settled(GRAPH));

    Random random = new Random(1);
    for (int i = 0; i < 3_000; i++) {
      Event insert = Graphs.edge(random.nextInt(20), 20 + random.nextInt(20));
      events.add(random.nextInt(5) == 0 ? insert : Event.delete(insert.source(), insert.target()));
    }
    trial.send(
        events.subList(2, events.size()),
        event -> Math.floorMod((event.source() + event.target()).hashCode(), 3));
    Ranking last = trial.settled(GRAPH);
    Reference.of(PLAIN, events).check(last);
    assertEquals(3, last.offsets().size());
  }

  @Test
  void aSlowGraphStarvesNeitherTheOthersNorCheckpoints() throws Exception {
    trial.send(Samples.torus(250, "slow"));
    trial.start("--parallelism 2");
    trial.status(
        "slow",
        status ->
            status.events() == 125_000 && status.computingSince() != null && status.fraction() > 0);
    long checkpoints = trial.checkpoints();

    Map<String, List<Event>> graphs = new HashMap<>();
    for (int seed = 0; seed < 20; seed++) {
      String name = "quick " + seed;
      graphs.put(
          name,
          Samples.stream(seed, PLAIN, 20).stream().map(event -> event.withGraph(name)).toList());
    }
    trial.send(graphs.values().stream().flatMap(List::stream).toList());
    graphs.forEach(
        (name, events) -> {
          trial.ranking(name, ranking -> ranking.events() == events.size());
          Samples.checkPrefixes(PLAIN, events, trial.history(name));
        });
    trial.until(() -> trial.checkpoints() > checkpoints + 1);
    assertEquals(
        List.of(),
        trial.rankings("slow", false).stream()
            .filter(ranking -> ranking.events() == 125_000)
            .toList());
    assertEquals(21, Metrics.sum(trial.id(), "graphs"));
  }

  @Test
  void anEventWaitsForTwoEpochsAtMostHoweverFastTheyCome() throws Exception {
    List<Event> torus = Samples.torus(50, GRAPH);
    trial.send(torus);
    trial.start("--parallelism 2 --mode full");
    int loaded = (int) trial.settled(GRAPH).epoch();

    Set<Event> deleted = new HashSet<>();
    List<Long> sentAt = new ArrayList<>();
    Random random = new Random(2);
    while (sentAt.size() % 50 != 0 || trial.rankings(GRAPH, false).size() < loaded + 6) {
      Event edge = torus.get(random.nextInt(500));
      // Each event changes the graph, so that no epoch is quick.
      boolean present = deleted.add(edge) || !deleted.remove(edge);
      sentAt.add(trial.send(present ? Event.delete(edge.source(), edge.target()) : edge));
    }
    trial.settled(GRAPH);

    // The epoch in flight when an event arrives may lack it, but the next has it.
    List<ConsumerRecord<byte[], byte[]>> records = trial.records(trial.kafka.rankingsTopic(), true);
    for (int epoch = loaded; epoch + 2 < records.size(); epoch++) {
      long published = records.get(epoch).timestamp();
      long before = torus.size() + sentAt.stream().filter(time -> time < published).count();
      assertTrue(
          RankingJson.read(records.get(epoch + 2).value()).events() >= before, "epoch " + epoch);
    }
    assertTrue(sentAt.size() > 5 * (records.size() - loaded), "events must outrun epochs");
  }

  @Test
  void maxDelayPublishesEstimatesAndThenTheExactRanking() throws Exception {
    List<Event> torus = Samples.torus(70, GRAPH);
    trial.send(torus);
    trial.start("--parallelism 2 --max-delay 50ms");
    trial.ranking(GRAPH, ranking -> !ranking.exact() && ranking.events() == torus.size());
    for (int i = 0; i < 3; i++) {
      trial.send(Event.delete("0", "1"));
      trial.send(Event.insert("0", "1"));
      long events = torus.size() + 2L * (i + 1);
      trial.ranking(GRAPH, ranking -> ranking.events() == events);
    }
    Ranking last = trial.settled(GRAPH);
    assertTrue(last.exact());
    Samples.checkTorus(70, last);
    assertEquals(last.epoch(), trial.history(GRAPH).size());
  }

  @Test
  void poisonRecordsAreSetAside() throws Exception {
    trial.start("--weighted");
    byte[] torn = "{\"source\":".getBytes(UTF_8);
    byte[] binary = {(byte) 0xFF, (byte) 0xFE};
    byte[] tiny = "{\"source\":\"c\",\"target\":\"d\",\"weight\":1e-40}".getBytes(UTF_8);
    trial.send(Event.insert("a", "b"));
    trial.send(null, torn, null);
    trial.send(null, binary, null);
    trial.send("{not json", EventJson.write(Event.insert("b", "c")), null);
    trial.send(null, tiny, null);

    Ranking last = trial.settled(GRAPH);
    assertEquals(2, last.events());
    assertEquals(Map.of("a", 0.0, "b", 1.0, "c", 0.0), Samples.scores(last));
    List<Rejected> rejected = trial.rejected(3);
    assertEquals(List.of(1L, 2L, 4L), rejected.stream().map(Rejected::offset).toList());
    for (int i = 0; i < rejected.size(); i++) {
      assertEquals(trial.kafka.edgesTopic(), rejected.get(i).topic());
      assertArrayEquals(List.of(torn, binary, tiny).get(i), rejected.get(i).value());
    }
    assertTrue(rejected.get(2).cause().contains("weight"), rejected.get(2).cause());
    assertEquals(3, Metrics.sum(trial.id(), "rejected"));
    assertFalse(trial.hasRestarted());
  }

  @Test
  void recordsTooLargeForTheirTopicsAreCutShort() throws Exception {
    trial.create(trial.kafka.rankingsTopic(), 1, Map.of("max.message.bytes", "3000"));
    trial.create(trial.kafka.rejectedTopic(), 1, Map.of("max.message.bytes", "3000"));
    trial.send(Graphs.path(200));
    trial.send(null, "x".repeat(50_000).getBytes(UTF_8), null);
    trial.start("--top 200");

    Ranking last = trial.settled(GRAPH);
    assertEquals(200, last.top().size() + last.work().counts().get(Fit.OMITTED));
    assertTrue(last.top().size() > 10 && last.top().size() < 200);
    assertEquals(99 * 100, last.top().get(0).score(), 1e-6);
    assertTrue(trial.rejected(1).get(0).cause().contains("cut short"));
    assertFalse(trial.hasRestarted());
  }

  @Test
  void aGraphPastTheLimitIsRefusedByName() throws Exception {
    trial.send(
        IntStream.rangeClosed(0, Limits.GRAPHS)
            .mapToObj(graph -> Event.insert("a", "b").withGraph("g" + graph))
            .toList());
    trial.start("--parallelism 1");
    trial.settle();
    assertTrue(trial.rejected(1).get(0).cause().contains("10,000 graphs"));
    assertEquals(Limits.GRAPHS, trial.records(trial.kafka.rankingsTopic(), false).size());
    assertFalse(trial.hasRestarted());
  }
}
