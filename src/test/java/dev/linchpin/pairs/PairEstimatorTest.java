package dev.linchpin.pairs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Engine;
import dev.linchpin.Event;
import dev.linchpin.Metric;
import dev.linchpin.Options;
import dev.linchpin.Progress;
import dev.linchpin.Sampling;
import dev.linchpin.epoch.Epoch;
import dev.linchpin.epoch.EpochScheduler;
import dev.linchpin.epoch.HypotheticalChanges;
import dev.linchpin.graph.GraphReplica;
import dev.linchpin.graph.search.ShortestPathSearch;
import dev.linchpin.keep.GraphKeeper;
import dev.linchpin.memory.MemoryBudget;
import dev.linchpin.option.OptionException;
import dev.linchpin.pairs.search.Landmarks;
import dev.linchpin.pairs.search.PairPaths;
import dev.linchpin.pairs.search.PairSolver;
import dev.linchpin.testing.GraphShape;
import dev.linchpin.testing.TestGraphs;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * After every epoch of a seeded stream, the sums that the shards have kept up equal a naive sum
 * over a naively drawn sample. {@code -Dlinchpin.seed=N} draws other streams.
 */
@Tag("slow")
class PairEstimatorTest {
  private static final long SEED = Long.getLong("linchpin.seed", 0);

  /** Between them these need both solvers, the landmarks and the reachability filter. */
  enum Terrain {
    SMALL_WORLD,
    SCATTERED,
    ROADS,
    TINY
  }

  static Stream<Arguments> cases() {
    return Arrays.stream(Terrain.values())
        .flatMap(terrain -> IntStream.range(0, 8).mapToObj(kind -> Arguments.of(terrain, kind)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void keptSumsEqualNaiveOnes(Terrain terrain, int kind) {
    Random random = new Random(SEED * 1000 + 10 * terrain.ordinal() + kind);
    int nodes = terrain == Terrain.TINY ? 40 : terrain == Terrain.ROADS ? 240 : 150;
    Options options =
        Options.builder()
            .directed((kind & 1) != 0)
            .weighted((kind & 2) != 0)
            .metric((kind & 4) != 0 ? Metric.EDGE_BETWEENNESS : Metric.BETWEENNESS)
            .countParallelEdges(random.nextInt(3) == 0)
            .cutoff(random.nextInt(6) == 0 ? BigDecimal.valueOf(4) : null)
            .samples(terrain == Terrain.TINY ? 120 : 60 + random.nextInt(300))
            .seed(random.nextLong())
            .build();
    Shards shards = new Shards(options, 1 + random.nextInt(3));
    // Some roads are so long that the landmarks must drop their lengths' low bits.
    long unit = terrain == Terrain.ROADS && random.nextBoolean() ? 1_000_000_007 : 1;
    List<Event> inserted = new ArrayList<>();
    Supplier<Event> insert =
        () -> {
          int u = random.nextInt(nodes);
          int v =
              switch (terrain) {
                case SMALL_WORLD -> random.nextInt(1 + random.nextInt(nodes));
                case SCATTERED -> u / 50 * 50 + random.nextInt(random.nextInt(60) == 0 ? 100 : 50);
                case ROADS -> Math.abs(u + random.nextInt(7) - 3);
                case TINY -> random.nextInt(nodes);
              };
          return Event.insert("n" + u, "n" + v)
              .withWeight(BigDecimal.valueOf(unit * (1 + random.nextInt(3))))
              .withId(random.nextInt(4) == 0 ? "row" + random.nextInt(1000) : null);
        };
    int edges =
        nodes
            * (terrain == Terrain.ROADS ? (options.directed() ? 8 : 4) : 3)
            / (terrain == Terrain.SMALL_WORLD || terrain == Terrain.ROADS ? 1 : 2);
    Stream.generate(insert).limit(edges).forEach(inserted::add);
    shards.check(inserted);

    int updates = 0;
    for (int epoch = 0; epoch < 40; epoch++) {
      List<Event> events = new ArrayList<>();
      for (int left = 1 + random.nextInt(1 << random.nextInt(5)); left > 0; left--) {
        Event old = inserted.get(random.nextInt(inserted.size()));
        events.add(
            switch (random.nextInt(12)) {
              case 0 -> Event.deleteNode(old.source());
              case 1 -> Event.insert(old.source(), "new" + random.nextInt(20));
              case 2 -> Event.insertNode("new" + random.nextInt(20));
              case 3 -> old.withWeight(BigDecimal.valueOf(unit * (1 + random.nextInt(4))));
              case 4 -> old;
              case 5, 6, 7, 8 -> Event.delete(old.source(), old.target());
              default -> insert.get();
            });
      }
      shards.tryAndTakeBack(insert.get(), random);
      updates += shards.check(events) < options.samples() ? 1 : 0;
    }
    assertTrue(updates > 25, "epochs that solved only some pairs: " + updates);
    assertTrue(shards.cancelledTrials > 5, "cancelled trials: " + shards.cancelledTrials);
  }

  /** The rounds' orders outgrow their buckets, and rounds are dropped and added again. */
  @Test
  void theSampleFollowsAGraphThatGrowsAndShrinks() {
    Shards shards = new Shards(Options.builder().samples(90).build(), 2);
    Random random = new Random(SEED);
    IntFunction<Event> attach = v -> Event.insert("n" + v, "n" + random.nextInt(Math.min(v, 12)));
    shards.check(IntStream.range(1, 24).mapToObj(attach).toList());
    for (int n = 24; n < 200; n += 2) {
      assertTrue(shards.check(List.of(attach.apply(n), attach.apply(n + 1))) < 90);
    }
    for (int n = 199; n > 24; n -= 2) {
      shards.check(List.of(Event.deleteNode("n" + n), Event.deleteNode("n" + (n - 1))));
    }
  }

  /** A what-if may change the landmarks, and must not change even the last bit of a real score. */
  @Test
  void landmarksChangeNoBitOfAShare() {
    GraphKeeper keeper = new GraphKeeper(Options.builder().build());
    Random random = new Random(SEED);
    // Layers of ten nodes, in which most nodes have three or more arcs on a pair's paths.
    for (int edge = 0; edge < 18_000; edge++) {
      keeper.apply(TestGraphs.edge(edge / 6, (edge / 60 + 1) * 10 + random.nextInt(10)));
    }
    GraphReplica replica = GraphReplica.empty(Options.builder().build());
    new EpochScheduler("default", null, 1).start(keeper).applyTo(replica);
    Landmarks landmarks = new Landmarks(replica.graph(), 16, new int[] {600}, 70, () -> {});
    PairSolver solver = new PairSolver(replica.graph(), false);
    // The farthest pairs have more paths than a double counts exactly.
    for (int source = 0; source < 1400; source += 50) {
      assertEquals(
          sharesByNode(solver.solve(source, 2950 - source, null)),
          sharesByNode(solver.solve(source, 2950 - source, landmarks)));
    }
  }

  private static Map<Integer, Double> sharesByNode(PairPaths paths) {
    assertTrue(paths.exists());
    return IntStream.range(0, paths.nodes().length)
        .boxed()
        .collect(Collectors.toMap(i -> paths.nodes()[i], paths::share));
  }

  @Test
  void aLargeBatchSolvesEachPairOnce() {
    Shards shards = new Shards(Options.builder().samples(50).build(), 1);
    List<Event> edges = GraphShape.SOCIAL.events(500, new Random(1));
    shards.check(edges);
    assertEquals(
        50,
        shards.check(IntStream.range(0, 400).mapToObj(v -> TestGraphs.edge(v, v + 77)).toList()));
  }

  @Test
  void aSampleThatCannotFitIsRefusedWithTheCure() {
    // On an unweighted grid, the paths of a pair fill a rectangle.
    int side = 100;
    List<Event> grid = new ArrayList<>();
    for (int v = 0; v < side * side - side; v++) {
      grid.add(TestGraphs.edge(v, v + side));
      grid.add(TestGraphs.edge(v, v % side == side - 1 ? v : v + 1));
    }
    Options.Builder options = Options.builder().sampling(Sampling.PAIRS);
    int samples = (int) Math.min(40_000_000, MemoryBudget.pairBytes() / 5000);
    Engine many = Engine.create(options.samples(samples).build());
    String message = assertThrows(OptionException.class, () -> many.apply(grid)).getMessage();
    assertTrue(message.contains("lower Options.samples to draw at most"), message);
  }

  /** Each diamond doubles the number of paths, which passes the range of a double. */
  @Test
  void pathCountsMayOverflowADouble() {
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < 2500; i++) {
      for (String side : List.of("a", "b")) {
        events.add(Event.insert("j" + i, side + i));
        events.add(Event.insert(side + i, "j" + (i + 1)));
      }
    }
    Shards shards = new Shards(Options.builder().samples(12).build(), 1);
    shards.check(events);
    shards.check(List.of(Event.delete("j1200", "a1200")));
  }

  @Test
  void aChangeInAnIslandSolvesNoPairOfTheRest() {
    Shards shards = new Shards(Options.builder().samples(500).build(), 2);
    List<Event> events = new ArrayList<>(GraphShape.SOCIAL.events(400, new Random(1)));
    events.addAll(List.of(Event.insert("x", "y"), Event.insert("y", "z")));
    assertEquals(500, shards.check(events));
    assertTrue(shards.check(List.of(Event.insert("x", "z"))) <= 1);
    assertTrue(shards.check(List.of(Event.delete("x", "z"))) <= 1);
    assertEquals(0, shards.check(List.of()));
  }

  /** A keeper, a replica, and the sums that some shards have reported. */
  private static final class Shards {
    private final Options options;
    private final GraphKeeper keeper;
    private final GraphReplica replica;
    private final EpochScheduler scheduler = new EpochScheduler("default", null, 1);
    private final List<PairEstimator> estimators;
    private final Map<Long, Long> sums = new HashMap<>();
    int cancelledTrials;

    Shards(Options options, int count) {
      this.options = options;
      keeper = new GraphKeeper(options);
      replica = GraphReplica.empty(options);
      estimators =
          Stream.generate(() -> new PairEstimator(options, replica, 2)).limit(count).toList();
    }

    /** Tries an insert with a new node and a failure, and is often cancelled on the way. */
    void tryAndTakeBack(Event insert, Random random) {
      List<Event> events =
          new ArrayList<>(List.of(insert, insert.withEnds(insert.source(), "tried").withId(null)));
      String failing = replica.name(random.nextInt(replica.nodeBound()));
      if (failing != null) {
        events.add(Event.deleteNode(failing));
      }
      Epoch whatIf =
          scheduler.whatIf(
              keeper,
              new HypotheticalChanges(events, false),
              keeper.whatIf(events, 1000, () -> {}));
      for (int i = 0; i < estimators.size() && !whatIf.needsWholeComputation(replica); i++) {
        int shard = i;
        AtomicInteger checksLeft = new AtomicInteger(random.nextInt(1 << random.nextInt(10)));
        Runnable check =
            () -> {
              if (checksLeft.decrementAndGet() < 0) {
                throw new CancellationException();
              }
            };
        try {
          whatIf.whileAppliedTo(
              replica,
              changes ->
                  estimators
                      .get(shard)
                      .tryUpdate(changes, shard, estimators.size(), check, Progress.NONE));
        } catch (CancellationException e) {
          cancelledTrials++;
        }
        estimators.get(shard).undoTrial();
      }
    }

    /** Runs an epoch, checks its sums, and returns how many pairs it solved. */
    int check(List<Event> events) {
      events.forEach(keeper::apply);
      scheduler.start(keeper).applyTo(replica);
      int solved = 0;
      for (int shard = 0; shard < estimators.size(); shard++) {
        PairEstimator.Update update =
            estimators.get(shard).update(shard, estimators.size(), () -> {}, Progress.NONE);
        if (update.fromScratch() && shard == 0) {
          sums.clear();
        }
        for (int i = 0; i < update.sums().items().length; i++) {
          sums.merge(update.sums().items()[i], update.sums().shares()[i], Long::sum);
        }
        solved += update.pairsSolved();
      }
      Map<Long, Double> expected =
          NaivePairSums.of(
              replica.snapshot(),
              NaivePairSums.draw(replica, options.seed(), options.samples()),
              options.metric() == Metric.EDGE_BETWEENNESS,
              ShortestPathSearch.scaledCutoff(options.cutoff(), replica.scale()));
      sums.values().removeIf(sum -> sum == 0);
      assertEquals(expected.keySet(), sums.keySet(), events::toString);
      double unit = (double) PairSums.unit(options.samples());
      expected.forEach(
          (item, sum) -> assertEquals(sum, sums.get(item) / unit, 1e-11, events::toString));
      return solved;
    }
  }
}
