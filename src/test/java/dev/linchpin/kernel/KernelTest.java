package dev.linchpin.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Event;
import dev.linchpin.Metric;
import dev.linchpin.Options;
import dev.linchpin.graph.Edits;
import dev.linchpin.graph.Graph;
import dev.linchpin.testing.Graphs;
import dev.linchpin.testing.Reference;
import dev.linchpin.testing.Shape;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class KernelTest {
  private static final Measure PLAIN =
      new Measure(Measure.Kind.NODES, false, false, false, Measure.NO_CUTOFF);
  private static final Map<Metric, Measure.Kind> KINDS =
      Map.of(
          Metric.BETWEENNESS, Measure.Kind.NODES,
          Metric.STRESS, Measure.Kind.STRESS,
          Metric.EDGE_BETWEENNESS, Measure.Kind.EDGES);

  @ParameterizedTest
  @ValueSource(longs = {0, 20_000, 50_000, 1 << 30})
  void anyMemoryAndAnyNumberOfSourcesGiveTheSameScores(long memory) {
    for (boolean weighted : List.of(false, true)) {
      Random random = new Random(3);
      List<Event> events = distinct(Shape.CORE.events(120, random));
      events = weighted ? withWeights(events, 4, 1, random) : events;
      Sweep sweep = sweep(events, false, weighted);
      Tally tally = new Tally(PLAIN, sweep.to());
      Kernel kernel = new Kernel(memory);
      for (int first = 0, count = 1; first < sweep.to(); first += count, count = count * 3 % 32) {
        kernel.sweep(sweep, first, Math.min(sweep.to(), first + count), tally, () -> {});
      }
      assertScores(events, Options.builder().weighted(weighted).build(), tally);
    }
  }

  /** Sources in no order, so that lanes disagree, on lengths that often tie, or pass 2^53. */
  @ParameterizedTest
  @EnumSource(names = {"BETWEENNESS", "STRESS", "EDGE_BETWEENNESS"})
  void weightedLanesAgreeWithTheReference(Metric metric) {
    int done = 0;
    for (int seed = 0; seed < 42; seed++) {
      Random random = new Random(seed);
      boolean directed = seed % 2 == 0;
      List<Event> events = distinct(Shape.values()[seed % 7].events(45 + seed, random));
      events = withWeights(events, seed % 3 == 0 ? 1000 : 3, seed % 3 == 1 ? 1L << 53 : 1, random);
      Sweep sweep = sweep(events, directed, true);
      IntArrays.shuffle(sweep.sources(), random);
      Measure measure = new Measure(KINDS.get(metric), false, false, false, Measure.NO_CUTOFF);
      Tally tally = new Tally(measure, sweep.to());
      WeightedLanes lanes = new WeightedLanes(1 << 30);
      for (int first = 0; first < sweep.to(); first += WideRows.WIDTH) {
        int count = Math.min(WideRows.WIDTH, sweep.to() - first);
        if (lanes.sweep(sweep, first, count, tally) == Attempt.DONE) {
          done++;
        } else {
          IntStream.range(first, first + count).forEach(i -> new Scalar().sweep(sweep, i, tally));
        }
      }
      Options options = Options.builder().directed(directed).weighted(true).metric(metric).build();
      assertScores(events, options, tally);
    }
    assertTrue(done > 60, "only " + done + " rows were swept in lanes");
  }

  /** Sources start inside other lanes' visits, alone, and after all other lanes have ended. */
  @ParameterizedTest
  @EnumSource(names = {"BETWEENNESS", "STRESS", "EDGE_BETWEENNESS"})
  void noDelaysChangeAScore(Metric metric) {
    for (int seed = 0; seed < 42; seed++) {
      Random random = new Random(seed);
      boolean directed = seed % 2 == 0;
      List<Event> events = distinct(Shape.values()[seed % 7].events(45 + seed, random));
      Sweep plain = sweep(events, directed, false);
      int longest = List.of(1, 4, Sweep.LONGEST_DELAY).get(seed % 3);
      int[] delays = random.ints(plain.to(), 0, longest + 1).toArray();
      Measure measure = new Measure(KINDS.get(metric), false, false, false, Measure.NO_CUTOFF);
      Tally tally = new Tally(measure, plain.to());
      Lanes lanes = new Lanes(1 << 30);
      // Each half of the targets by itself, so that searches end early and are pruned.
      for (int half = 0; half < 2; half++) {
        double[] targets = plain.targets().clone();
        Arrays.fill(targets, half * plain.to() / 2, (half + 1) * plain.to() / 2, 0);
        Sweep sweep =
            new Sweep(
                plain.graph(),
                false,
                0,
                plain.to(),
                plain.sources(),
                plain.weights(),
                delays,
                targets,
                new int[0]);
        for (int first = 0; first < sweep.to(); first += WideRows.WIDTH) {
          int count = Math.min(WideRows.WIDTH, sweep.to() - first);
          assertEquals(Attempt.DONE, lanes.sweep(sweep, first, count, tally));
        }
      }
      assertScores(events, Options.builder().directed(directed).metric(metric).build(), tally);
    }
  }

  @Test
  void chainsAgreeWithTheReferenceWhereManyLengthsTie() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      List<Event> events = new ArrayList<>();
      for (Event event : seed % 8 == 0 ? Graphs.cycle(9 + seed) : Shape.CHAINS.events(50, random)) {
        events.add(event.withWeight(BigDecimal.valueOf(1 + random.nextInt(1 + seed % 3))));
      }
      List<Event> distinct = distinct(events);
      Sweep sweep = sweep(distinct, false, true);
      Tally tally = new Tally(PLAIN, sweep.to());
      assertTrue(new Chains(sweep).sweep(sweep, 0, sweep.to(), tally));
      assertScores(distinct, Options.builder().weighted(true).build(), tally);
    }
  }

  @Test
  void chainsAndWeightedLanesLeaveTheTallyAloneWhenCountsOverflow() {
    List<Event> diamonds = new ArrayList<>();
    for (int v = 0; v < 3 * 1000; v += 3) {
      diamonds.addAll(List.of(Graphs.edge(v, v + 1), Graphs.edge(v, v + 2)));
      diamonds.addAll(List.of(Graphs.edge(v + 1, v + 3), Graphs.edge(v + 2, v + 3)));
    }
    Sweep sweep = sweep(diamonds, false, false);
    Tally tally = new Tally(PLAIN, sweep.to());
    assertFalse(new Chains(sweep).sweep(sweep, 0, 1, tally));
    assertEquals(Attempt.OVERFLOW, new WeightedLanes(1 << 30).sweep(sweep, 0, 8, tally));
    assertEquals(0, Arrays.stream(tally.scores()).sum());
  }

  private static List<Event> withWeights(List<Event> events, int kinds, long least, Random random) {
    return events.stream()
        .map(event -> event.withWeight(BigDecimal.valueOf(least + random.nextInt(kinds))))
        .toList();
  }

  private static void assertScores(List<Event> events, Options options, Tally tally) {
    Reference reference = Reference.of(options, events);
    if (options.metric() != Metric.EDGE_BETWEENNESS) {
      reference
          .scores()
          .forEach(
              (node, score) ->
                  Reference.assertScore(score, tally.scores()[Integer.parseInt(node)], () -> node));
      return;
    }
    reference
        .edgeScores()
        .forEach(
            (edge, score) -> {
              int u = Integer.parseInt(edge.source());
              int v = Integer.parseInt(edge.target());
              double back = options.directed() ? 0 : flow(tally, v, u);
              Reference.assertScore(score, flow(tally, u, v) + back, edge::toString);
            });
  }

  /** Lanes score the incoming arcs, and the scalar twin the outgoing ones. */
  private static double flow(Tally tally, int tail, int head) {
    double flow = 0;
    for (Tally.ArcScores part : tally.arcScores()) {
      int arc = part.flipped() ? part.arcs().find(head, tail) : part.arcs().find(tail, head);
      flow += part.scores()[arc];
    }
    return flow;
  }

  private static List<Event> distinct(List<Event> events) {
    Set<Set<String>> seen = new HashSet<>();
    return events.stream()
        .filter(e -> !e.source().equals(e.target()) && seen.add(Set.of(e.source(), e.target())))
        .toList();
  }

  private static Sweep sweep(List<Event> events, boolean directed, boolean weighted) {
    Edits edits = new Edits();
    int size = 0;
    for (Event event : distinct(events)) {
      int u = Integer.parseInt(event.source());
      int v = Integer.parseInt(event.target());
      edits.add(u, v, weighted ? event.weight().longValue() : 1, 1);
      size = Math.max(size, 1 + Math.max(u, v));
    }
    double[] ones = new double[size];
    double[] shares = new double[size];
    Arrays.fill(ones, 1);
    Arrays.fill(shares, directed ? 1 : 0.5);
    Graph graph = Graph.empty(directed, weighted, false).with(size, edits);
    return new Sweep(
        graph,
        false,
        0,
        size,
        IntStream.range(0, size).toArray(),
        ones,
        new int[0],
        shares,
        new int[0]);
  }
}
