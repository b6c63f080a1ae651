package dev.linchpin;

import static dev.linchpin.testing.TestGraphs.parse;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.keep.GraphKeeper;
import dev.linchpin.testing.GraphShape;
import dev.linchpin.testing.RandomEventStream;
import dev.linchpin.testing.ReferenceModel;
import dev.linchpin.testing.ReferencePairCounts;
import dev.linchpin.testing.ReferenceWhatIf;
import dev.linchpin.testing.TestGraphs;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("slow")
class WhatIfTest {
  private static final int SEEDS = Integer.getInteger("seeds", 4);

  private static Options.Builder base() {
    return Options.builder().threads(1);
  }

  static Stream<Options> options() {
    Stream<Options.Builder> others =
        Stream.of(
            base().mode(Mode.FULL),
            base().endpoints(true),
            base().cutoff(BigDecimal.valueOf(3)),
            base().countParallelEdges(true),
            base().algorithm(Algorithm.BRANDES),
            base().weighted(true).strength(true),
            base().weighted(true).strength(true).weightFrom(WeightFrom.COUNT),
            base().mode(Mode.SAMPLED).samples(8),
            base().mode(Mode.SAMPLED).samples(8).sampling(Sampling.DEGREE),
            base().mode(Mode.SAMPLED).samples(150).sampling(Sampling.PAIRS),
            base()
                .mode(Mode.SAMPLED)
                .samples(60)
                .sampling(Sampling.PAIRS)
                .metric(Metric.EDGE_BETWEENNESS));
    Stream<Options.Builder> counted =
        Stream.of(ReferencePairCounts.values())
            .flatMap(
                kind ->
                    Stream.of(
                            base(),
                            base().metric(Metric.EDGE_BETWEENNESS),
                            base().mode(Mode.SAMPLED).samples(10).sampling(Sampling.PAIRS))
                        .map(options -> kind.addTo(options, 24, new Random(kind.ordinal()))));
    return Stream.of(
            Stream.of(Metric.values()).map(metric -> base().metric(metric)), others, counted)
        .flatMap(builders -> builders)
        .map(Options.Builder::build);
  }

  @ParameterizedTest
  @MethodSource("options")
  void answersAsTheReferenceAndLeavesNoTrace(Options given) {
    check(given, 0);
  }

  /** Among many other nodes, a what-if changes so few scores that it reads no others. */
  @ParameterizedTest
  @MethodSource("optionsThatUpdate")
  void soItDoesInAnIsland(Options given) {
    check(given, 130);
  }

  static Stream<Options> optionsThatUpdate() {
    return Stream.of(
            base(),
            base().metric(Metric.EDGE_BETWEENNESS),
            base().metric(Metric.CLOSENESS),
            base().mode(Mode.SAMPLED).samples(120),
            base().mode(Mode.SAMPLED).samples(20_000).sampling(Sampling.PAIRS))
        .map(Options.Builder::build);
  }

  /** Asks about a changing graph, beside which lie so many paths of three nodes. */
  private static void check(Options given, int paths) {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random =
          new Random(seed * 0x9E3779B97F4A7C15L + given.metric().ordinal() + given.samples());
      Options options =
          given.toBuilder()
              .directed(seed % 2 == 1)
              .weighted(given.weighted() || seed % 4 >= 2)
              .top(random.nextBoolean() || paths > 0 ? 4 : Options.ALL)
              .build();
      GraphShape shape = GraphShape.values()[random.nextInt(GraphShape.values().length)];
      RandomEventStream stream = new RandomEventStream(seed, options, shape, 20);
      Engine asked = Engine.create(options);
      Engine twin = Engine.create(options);
      List<Event> history = new ArrayList<>();
      List<Event> batch = new ArrayList<>(stream.initial());
      for (int path = 0; path < paths; path++) {
        batch.addAll(
            List.of(Event.insert("a" + path, "b" + path), Event.insert("b" + path, "c" + path)));
      }
      for (int epoch = 1; epoch <= 5; epoch++, batch = stream.next(1 + random.nextInt(3))) {
        history.addAll(batch);
        assertSameButForTime(twin.apply(batch), asked.apply(batch));
        ReferenceModel model = ReferenceModel.of(options, history);
        ReferenceModel island =
            ReferenceModel.of(
                options,
                history.stream()
                    .filter(e -> e.source() == null || !e.source().matches("[ab]\\d+"))
                    .toList());
        for (int question = 0; question < 2; question++) {
          // The first question is about the changing part alone.
          List<Event> changes =
              ReferenceWhatIf.randomChanges(random, options, question == 0 ? island : model);
          WhatIf answer = asked.whatIf(changes);
          assertEquals(epoch, answer.epoch());
          assertEquals(changes, answer.changes());
          ReferenceWhatIf.check(options, history, changes, answer);
        }
        for (String node :
            options.metric() == Metric.EDGE_BETWEENNESS ? List.<String>of() : model.nodes()) {
          assertEquals(twin.score(node), asked.score(node));
          assertEquals(twin.cutsOff(node), asked.cutsOff(node));
        }
      }
    }
  }

  private static void assertSameButForTime(Ranking expected, Ranking actual) {
    assertEquals(expected, actual.withWork(expected.work()));
    assertEquals(expected.work().strategy(), actual.work().strategy());
    assertEquals(expected.work().sources(), actual.work().sources());
  }

  private static Engine ranked(Options.Builder options, List<Event> events) {
    Engine engine = Engine.create(options.build());
    engine.apply(events);
    return engine;
  }

  @Test
  void aRingThatLosesANodeLoadsItsFarSide() {
    WhatIf answer = ranked(base(), TestGraphs.cycle(6)).whatIf(List.of(Event.deleteNode("0")));
    assertEquals(new WhatIf.Entry(1, "3", null, 4, 4 / 6.0, null, 4, 2), answer.top().get(0));
    assertEquals(
        List.of("3", "2", "4"), answer.gainers().stream().map(WhatIf.Gainer::node).toList());
    assertEquals(0, answer.stranded().count());
  }

  @Test
  void nodesThatLoseTheirLastEdgeAreStrandedAndAHundredAreNamed() {
    Engine engine = ranked(base(), TestGraphs.star(150));
    int nodes = engine.ranking().nodes();
    WhatIf.Stranded stranded = engine.whatIf(List.of(Event.deleteNode("0"))).stranded();
    assertEquals(nodes - 1, stranded.count());
    assertEquals(100, stranded.nodes().size());
    assertEquals(List.of("1", "10", "100"), stranded.nodes().subList(0, 3));
  }

  @Test
  void removingWhatIsAbsentIsRefusedAndChangesNothing() {
    Engine engine = ranked(base().directed(true), parse("a-b b-c"));
    for (Event absent :
        List.of(Event.deleteNode("x"), Event.delete("b", "a"), Event.deleteRow("r"))) {
      String message =
          assertThrows(BadEventException.class, () -> engine.whatIf(List.of(absent))).getMessage();
      assertTrue(message.startsWith("the graph has no "), message);
    }
    // The second event names a node that the first has taken away, but that is real.
    engine.whatIf(List.of(Event.delete("a", "b"), Event.deleteNode("a")));
    assertEquals(2, engine.apply(List.of()).events());
    assertEquals(1, engine.score("b"));
  }

  @Test
  void changesToTooManyEdgesAreRefused() {
    GraphKeeper keeper = new GraphKeeper(base().weighted(true).build());
    TestGraphs.star(6).forEach(keeper::apply);
    int edges = keeper.closeEpoch().edges().count();
    Event finerWeight = Event.insert("1", "2").withWeight(new BigDecimal("0.5"));
    for (Event large : List.of(Event.deleteNode("0"), Event.clear(), finerWeight)) {
      assertTrue(keeper.whatIf(List.of(large), edges, () -> {}).edges().count() >= edges);
      BadEventException refusal =
          assertThrows(BadEventException.class, () -> keeper.whatIf(List.of(large), 4, () -> {}));
      assertTrue(refusal.getMessage().contains("over 4 edges or rows"), refusal.getMessage());
    }
  }

  @Test
  void needsEveryEventRanked() {
    Engine engine = Engine.create(base().build());
    assertThrows(IllegalStateException.class, () -> engine.whatIf(List.of()));
    engine.apply(parse("a-b"));
    List<Event> halfRefused = List.of(Event.insert("b", "c"), Event.clear().withGraph("other"));
    assertThrows(BadEventException.class, () -> engine.apply(halfRefused));
    assertThrows(IllegalStateException.class, () -> engine.whatIf(List.of()));
  }

  @Test
  void underAWindowAnEventHappensNowUnlessItsTimeExpiresEdges() {
    Options options = base().window(Duration.ofSeconds(10)).build();
    List<Event> history = new ArrayList<>();
    TestGraphs.cycle(8)
        .forEach(e -> history.add(e.withTime(Instant.ofEpochSecond(history.size()))));
    Engine engine = ranked(options.toBuilder(), history);
    Instant now = Instant.ofEpochSecond(7);
    for (Event change : List.of(Event.deleteNode("7"), Event.insert("1", "5"))) {
      ReferenceWhatIf.check(
          options, history, List.of(change.withTime(now)), engine.whatIf(List.of(change)));
    }
    List<Event> later = List.of(Event.insert("4", "x").withTime(Instant.ofEpochSecond(12)));
    ReferenceWhatIf.check(options, history, later, engine.whatIf(later));
    assertEquals(8, engine.apply(List.of()).edges());
  }

  @Test
  void clearLeavesWhatFollowsIt() {
    List<Event> history = TestGraphs.grid(12, 12);
    List<Event> changes = List.of(Event.clear(), Event.insert("a", "5"), Event.insert("5", "b"));
    Engine engine = ranked(base(), history);
    Ranking before = engine.ranking();
    ReferenceWhatIf.check(base().build(), history, changes, engine.whatIf(changes));
    assertEquals(before.centralization(), engine.apply(List.of()).centralization());
  }
}
