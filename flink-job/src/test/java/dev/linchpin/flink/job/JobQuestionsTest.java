package dev.linchpin.flink.job;

import static dev.linchpin.connectors.records.AnswerPart.Outcome.ABSENT;
import static dev.linchpin.connectors.records.AnswerPart.Outcome.ANSWERED;
import static dev.linchpin.connectors.records.AnswerPart.Outcome.BUSY;
import static dev.linchpin.connectors.records.AnswerPart.Outcome.INVALID;
import static dev.linchpin.connectors.records.AnswerPart.Outcome.TIMED_OUT;
import static dev.linchpin.connectors.records.DashboardQuestion.Kind.NODE;
import static dev.linchpin.connectors.records.DashboardQuestion.Kind.SCORES;
import static dev.linchpin.connectors.records.DashboardQuestion.Kind.SEARCH;
import static dev.linchpin.flink.job.JobQuestioner.PATIENT;
import static dev.linchpin.flink.job.JobTestGraphs.GRAPH;
import static dev.linchpin.testing.ReferenceModel.assertScore;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.linchpin.Engine;
import dev.linchpin.Event;
import dev.linchpin.Options;
import dev.linchpin.Ranking;
import dev.linchpin.Sampling;
import dev.linchpin.WhatIf;
import dev.linchpin.connectors.records.WhatIfJson;
import dev.linchpin.testing.GraphShape;
import dev.linchpin.testing.RandomEventStream;
import dev.linchpin.testing.ReferenceModel;
import dev.linchpin.testing.ReferenceWhatIf;
import dev.linchpin.testing.TestGraphs;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** Questions to a job on a real broker. No checkpoint falls due, so no answer can wait for one. */
class JobQuestionsTest {
  private static final String NO_CHECKPOINTS = "--parallelism 2 --checkpoint-interval 5m";
  private static final int TRIANGLES = 20_000;

  @Test
  void answersBetweenEpochsAreThoseOfAFreshComputation() throws Exception {
    checkBetweenEpochs(" --directed --weighted", Options.builder().directed(true).weighted(true));
  }

  @Test
  void answersFromSampledPairsAreToo() throws Exception {
    checkBetweenEpochs(
        " --sampling pairs --samples 300", Options.builder().sampling(Sampling.PAIRS).samples(300));
  }

  private static void checkBetweenEpochs(String flags, Options.Builder builder) throws Exception {
    Options options = builder.build();
    RandomEventStream stream = new RandomEventStream(3, options, GraphShape.SOCIAL, 40);
    Random random = new Random(3);
    List<Event> history = new ArrayList<>();
    try (JobFixture job = new JobFixture();
        JobQuestioner questions = new JobQuestioner(job)) {
      job.start(NO_CHECKPOINTS + flags);
      for (int round = 0; round < 6; round++) {
        List<Event> events = round == 0 ? stream.initial() : stream.next(3);
        history.addAll(events);
        job.send(events);
        Ranking real = awaitEvents(job, history.size());
        ReferenceModel model = ReferenceModel.of(options, history);
        List<Event> changes = ReferenceWhatIf.randomChanges(random, options, model);
        WhatIf answer =
            WhatIfJson.read(
                questions
                    .await(questions.whatIf(GRAPH, changes, PATIENT), ANSWERED)
                    .getBytes(UTF_8));
        assertEquals(real.epoch(), answer.epoch());
        ReferenceWhatIf.check(options, history, changes, answer);

        Ranking all = Engine.create(options.toBuilder().top(Options.ALL).build()).apply(history);
        Ranking.Entry expected = all.top().get(random.nextInt(all.top().size()));
        JsonNode node = questions.awaitJson(questions.ask(GRAPH, NODE, expected.node()));
        assertEquals(real.epoch(), node.get("epoch").asLong());
        assertEquals(all.exact(), node.get("exact").asBoolean());
        assertEquals(expected.rank(), node.get("rank").asInt());
        assertScore(expected.score(), node.get("score").asDouble(), node::toString);
        assertEquals(model.cutsOff(expected.node()), node.get("cuts_off").asInt());
        assertEquals(
            model.edges().stream()
                .filter(edge -> List.of(edge.source(), edge.target()).contains(expected.node()))
                .count(),
            node.get("degree").asLong());
      }

      questions.sendRecord(null);
      questions.sendRecord(new byte[] {'{'});
      String invalid = questions.whatIf(GRAPH, List.of(Event.deleteNode("nobody")), PATIENT);
      assertTrue(questions.await(invalid, INVALID).contains("no node 'nobody'"));
      questions.await(questions.ask(GRAPH, NODE, "nobody"), ABSENT);
      questions.await(questions.ask("no-graph", SCORES, ""), ABSENT);
      List<Ranking> rankings = job.rankings(GRAPH, false);
      assertEquals(rankings.size(), rankings.stream().map(Ranking::events).distinct().count());
      assertFalse(job.hasRestarted());
    }
  }

  /** Each event moves the one gap in a ring, so that every epoch has other scores and cut sizes. */
  @Test
  void questionsAmidAStreamAreOfTheEpochsThatTheyName() throws Exception {
    int size = 40;
    Options options = Options.builder().build();
    List<Event> history = new ArrayList<>(TestGraphs.path(size));
    Map<String, Event> whatIfs = new HashMap<>();
    List<String> lookUps = new ArrayList<>();
    try (JobFixture job = new JobFixture();
        JobQuestioner questions = new JobQuestioner(job)) {
      job.send(history);
      job.start(NO_CHECKPOINTS);
      awaitEvents(job, history.size());
      for (int gap = 0; gap < 30; gap++) {
        List<Event> events =
            List.of(
                TestGraphs.edge((gap + size - 1) % size, gap),
                Event.delete("" + gap, "" + (gap + 1)));
        history.addAll(events);
        job.send(events);
        lookUps.add(questions.ask(GRAPH, NODE, "35"));
        if (gap % 2 == 0) {
          Event failure = Event.deleteNode("" + gap);
          whatIfs.put(questions.whatIf(GRAPH, List.of(failure), PATIENT), failure);
        }
      }
      awaitEvents(job, history.size());
      Map<Long, List<Event>> historyOfEpoch = new HashMap<>();
      job.rankings(GRAPH, false)
          .forEach(r -> historyOfEpoch.put(r.epoch(), history.subList(0, (int) r.events())));

      for (String id : lookUps) {
        JsonNode node = questions.awaitJson(id);
        ReferenceModel model =
            ReferenceModel.of(options, historyOfEpoch.get(node.get("epoch").asLong()));
        assertScore(model.scores().get("35"), node.get("score").asDouble(), node::toString);
        assertEquals(model.cutsOff("35"), node.get("cuts_off").asInt());
      }
      for (Map.Entry<String, Event> asked : whatIfs.entrySet()) {
        WhatIf answer = WhatIfJson.read(questions.await(asked.getKey(), ANSWERED).getBytes(UTF_8));
        ReferenceWhatIf.check(
            options, historyOfEpoch.get(answer.epoch()), List.of(asked.getValue()), answer);
      }
      assertFalse(job.hasRestarted());
    }
  }

  /** A chain of triangles is ranked at once. Closed into a ring, it takes many minutes. */
  @Test
  void aSlowWhatIfHoldsNothingUpAndIsForgottenAtARestart() throws Exception {
    List<Event> chain = new ArrayList<>();
    for (int i = 0; i < TRIANGLES; i++) {
      chain.add(TestGraphs.edge(2 * i, 2 * i + 1));
      chain.add(TestGraphs.edge(2 * i, 2 * i + 2));
      chain.add(TestGraphs.edge(2 * i + 1, 2 * i + 2));
    }
    List<Event> ring = List.of(TestGraphs.edge(0, 2 * TRIANGLES));
    List<Event> cut = List.of(Event.deleteNode("2"));
    try (JobFixture job = new JobFixture();
        JobQuestioner questions = new JobQuestioner(job)) {
      job.send(chain);
      job.start(NO_CHECKPOINTS);
      awaitEvents(job, chain.size());

      // The quick one can only be answered if the workers have given up the slow one.
      String hurried = questions.whatIf(GRAPH, ring, Duration.ofMillis(300));
      String quick = questions.whatIf(GRAPH, cut, PATIENT);
      assertTrue(questions.await(hurried, TIMED_OUT).contains("raise --question-timeout"));
      assertEquals(2, questions.awaitJson(quick).at("/stranded/count").asInt());

      List<String> slow = new ArrayList<>();
      for (int i = 0; i < 16; i++) {
        slow.add(questions.whatIf(GRAPH, ring, PATIENT));
      }
      questions.await(questions.whatIf(GRAPH, cut, PATIENT), BUSY);
      job.send(Event.insert("Lone-A", "Lone-B"));
      Ranking real = awaitEvents(job, chain.size() + 1);
      assertEquals((double) TRIANGLES * TRIANGLES, real.top().get(0).score());
      String scores = questions.ask(GRAPH, SCORES, "");
      checkChain(real.epoch(), questions.await(scores, ANSWERED));
      assertTrue(questions.parts(scores).size() > 1);
      assertEquals(
          "[\"Lone-A\",\"Lone-B\"]",
          questions.awaitJson(questions.ask(GRAPH, SEARCH, "lONE")).get("nodes").toString());

      job.stop();
      String unheard = questions.ask(GRAPH, NODE, "0");
      job.start(NO_CHECKPOINTS);
      job.send(Event.delete("Lone-A", "Lone-B"));
      long epoch = awaitEvents(job, chain.size() + 2).epoch();
      assertEquals(real.epoch() + 1, epoch);
      JsonNode after = questions.awaitJson(questions.whatIf(GRAPH, cut, PATIENT));
      assertEquals(epoch, after.get("epoch").asLong());
      assertEquals(1, questions.parts(quick).size());
      assertEquals(List.of(), questions.parts(unheard));
      slow.forEach(id -> assertEquals(List.of(), questions.parts(id)));
    }
  }

  /** An even node joins all nodes before it to all after it. No other is on a shortest path. */
  private static void checkChain(long epoch, String csv) {
    List<String> lines = csv.lines().toList();
    assertEquals("graph,epoch,rank,node,score,normalized", lines.get(0));
    Set<String> nodes = new HashSet<>();
    double previous = Double.MAX_VALUE;
    for (int rank = 1; rank < lines.size(); rank++) {
      String line = lines.get(rank);
      assertTrue(line.startsWith("default," + epoch + "," + rank + ","), line);
      String[] cells = line.split(",", -1);
      int node = cells[3].startsWith("Lone") ? 0 : Integer.parseInt(cells[3]);
      double expected = node % 2 == 1 ? 0 : (double) node * (2 * TRIANGLES - node);
      assertScore(expected, Double.parseDouble(cells[4]), () -> line);
      assertTrue(expected <= previous, line);
      previous = expected;
      nodes.add(cells[3]);
    }
    assertEquals(2 * TRIANGLES + 3, nodes.size());
    assertEquals(nodes.size() + 1, lines.size());
  }

  private static Ranking awaitEvents(JobFixture job, long events) {
    Predicate<Ranking> wanted = ranking -> ranking.events() == events;
    job.awaitUntil(() -> job.rankings(GRAPH, false).stream().anyMatch(wanted));
    return job.rankings(GRAPH, false).stream().filter(wanted).findFirst().orElseThrow();
  }
}
