package dev.linchpin.pairs;

import dev.linchpin.Progress;
import dev.linchpin.concurrent.ParallelTasks;
import dev.linchpin.graph.DynamicGraph;
import dev.linchpin.graph.GraphChanges;
import dev.linchpin.pairs.search.Landmarks;
import dev.linchpin.pairs.search.PairPaths;
import dev.linchpin.pairs.search.PairSolver;
import dev.linchpin.pairs.search.ReachabilityFilter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves many pairs, on several threads, and builds the aids to the search once they would pay.
 *
 * <p>An aid is built when the work that it could have saved has reached what it costs, so at most
 * half of all work is wasted either way. Aids change no result, so workers need not agree on them.
 */
final class PairBatchSolver {
  /** Searches that find no path may scan the graph this many times before it is labelled again. */
  private static final int SCANS_PER_FILTER = 8;

  /**
   * A graph is road-like if its paths have this many times log₂(n) nodes. A small world's do not.
   */
  private static final int ROAD_PATH_FACTOR = 2;

  /** Landmarks are chosen again after edits to this fraction of the edges. */
  private static final double STALE_LANDMARKS_FRACTION = 0.05;

  /** Less work than this is done before another thread has woken. */
  private static final long ARCS_PER_THREAD = 100_000;

  /** Each solve counts as this many arcs, beside those that it scans. */
  private static final int ARCS_PER_SOLVE = 100;

  private static final int MAX_SEEDS = 16;

  /** How much the latest pair counts in the running means. */
  private static final double SMOOTHING = 1.0 / 64;

  private final DynamicGraph graph;
  private final boolean ranksEdges;
  private final int maxThreads;
  private final long landmarkBytes;
  private final List<PairSolver> solvers = new ArrayList<>();

  private @Nullable ReachabilityFilter filter;
  private long arcsWithoutPath;

  private @Nullable Landmarks landmarks;
  private long arcsWithoutLandmarks;
  private long editsSinceLandmarks;

  /** A node inside each of the latest paths. They lie in the strong components that matter. */
  private final IntArrayList seeds = new IntArrayList();

  private double meanArcs;

  private double meanHops;
  private long greatestDistance;

  PairBatchSolver(DynamicGraph graph, boolean ranksEdges, int maxThreads, long landmarkBytes) {
    this.landmarkBytes = landmarkBytes;
    this.graph = graph;
    this.ranksEdges = ranksEdges;
    this.maxThreads = maxThreads;
    solvers.add(new PairSolver(graph, ranksEdges));
  }

  /** Keeps the aids valid. The graph already has the changes. */
  void follow(GraphChanges changes, Runnable checkCancelled) {
    if (filter != null) {
      filter.repair(changes.edits());
    }
    editsSinceLandmarks += changes.edits().count() + changes.renamedNodes().length;
    if (editsSinceLandmarks > 64 + STALE_LANDMARKS_FRACTION * graph.edgeCount()) {
      landmarks = null;
    }
    if (landmarks != null) {
      landmarks.repair(changes, checkCancelled);
    }
  }

  /** Keeps the aids valid after changes that they {@link #follow}ed have been taken back. */
  void followUndoOf(GraphChanges changes) {
    int bound = graph.nodeBound();
    seeds.removeIf((int node) -> node >= bound);
    editsSinceLandmarks -= changes.edits().count() + changes.renamedNodes().length;
    if (filter != null) {
      filter.repair(changes.undo());
    }
    if (landmarks != null) {
      int[] renamed = IntStream.of(changes.renamedNodes()).filter(node -> node < bound).toArray();
      landmarks.repair(
          new GraphChanges(changes.undo(), changes.edits(), renamed, new String[renamed.length]),
          () -> {});
    }
  }

  @Nullable Landmarks landmarks() {
    return landmarks;
  }

  /** True if there is no path. False says nothing. */
  boolean rulesOut(int from, int to) {
    return filter != null && filter.rulesOut(from, to);
  }

  /** About how many arcs it takes to solve a pair that has a path. */
  double expectedArcs() {
    return ARCS_PER_SOLVE + meanArcs;
  }

  /** The distance between two nodes that have a path. */
  long distance(int from, int to) {
    return solvers.get(0).solve(from, to, landmarks).distance();
  }

  /**
   * The paths of some of a table's pairs, in the same order.
   *
   * @param pairsWaiting how many more this epoch will solve after these
   */
  PairPaths[] solve(PairTable table, int[] pairs, int pairsWaiting, Runnable checkCancelled) {
    PairPaths[] paths = new PairPaths[pairs.length];
    long[] arcs = new long[pairs.length];
    int threads = (int) Math.min(maxThreads, 1 + pairs.length * expectedArcs() / ARCS_PER_THREAD);
    while (solvers.size() < threads) {
      solvers.add(new PairSolver(graph, ranksEdges));
    }
    AtomicInteger nextSolver = new AtomicInteger();
    ParallelTasks.run(
        threads,
        pairs.length,
        Progress.NONE,
        () -> {
          PairSolver solver = solvers.get(nextSolver.getAndIncrement());
          return (IntConsumer)
              i -> {
                checkCancelled.run();
                int source = table.source(pairs[i]);
                int target = table.target(pairs[i]);
                boolean ruledOut = rulesOut(source, target);
                paths[i] = ruledOut ? PairPaths.NONE : solver.solve(source, target, landmarks);
                arcs[i] = ruledOut ? 0 : solver.arcsScanned();
              };
        });
    for (int i = 0; i < pairs.length; i++) {
      observe(paths[i], arcs[i]);
    }
    buildAidsThatPay(pairsWaiting, checkCancelled);
    return paths;
  }

  private void observe(PairPaths paths, long arcs) {
    if (!paths.exists()) {
      arcsWithoutPath += arcs;

      return;
    }
    meanArcs += SMOOTHING * (arcs - meanArcs);
    double hops = graph.weighted() ? paths.nodes().length : (double) paths.distance();
    meanHops += SMOOTHING * (hops - meanHops);
    greatestDistance = Math.max(greatestDistance, paths.distance());
    if (landmarks == null) {
      arcsWithoutLandmarks += arcs;
      seeds.add(0, paths.nodes()[paths.nodes().length / 2]);
      seeds.size(Math.min(seeds.size(), MAX_SEEDS));
    }
  }

  private void buildAidsThatPay(int pairsWaiting, Runnable checkCancelled) {
    long scan = (long) graph.nodeBound() + graph.out().arcCount();
    if (arcsWithoutPath > SCANS_PER_FILTER * scan) {
      filter = new ReachabilityFilter(graph, checkCancelled);
      arcsWithoutPath = 0;
    }
    int count = Landmarks.affordableCount(graph, landmarkBytes);
    if (landmarks == null
        && count > 0
        && !seeds.isEmpty()
        && arcsWithoutLandmarks + pairsWaiting * meanArcs > count * scan
        && meanHops > ROAD_PATH_FACTOR * Math.log(graph.nodeBound()) / Math.log(2)) {
      landmarks = new Landmarks(graph, count, seeds.toIntArray(), greatestDistance, checkCancelled);
      arcsWithoutLandmarks = 0;
      editsSinceLandmarks = 0;
    }
  }
}
