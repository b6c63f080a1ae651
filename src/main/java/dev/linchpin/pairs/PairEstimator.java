package dev.linchpin.pairs;

import static java.util.Objects.requireNonNull;

import dev.linchpin.Options;
import dev.linchpin.Progress;
import dev.linchpin.demand.PairCounts;
import dev.linchpin.demand.PresentPairs;
import dev.linchpin.graph.EdgeEdits;
import dev.linchpin.graph.EdgeKey;
import dev.linchpin.graph.GraphChanges;
import dev.linchpin.graph.GraphReplica;
import dev.linchpin.graph.search.ShortestPathSearch;
import dev.linchpin.memory.MemoryBudget;
import dev.linchpin.metric.MetricDefinition;
import dev.linchpin.option.OptionException;
import dev.linchpin.option.OptionName;
import dev.linchpin.pairs.search.PairPaths;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One worker's shard of the sampled pairs of one graph. It remembers each pair's shortest paths,
 * and solves a pair again only when a change may have altered them. Not thread-safe.
 *
 * <p>All of this is derived from the replica, so nothing is checkpointed: a restore starts over.
 */
public final class PairEstimator {
  /** When more than this fraction of the nodes change, most pairs do, and all are drawn again. */
  private static final double REDRAW_FRACTION = 1.0 / 8;

  /** Pairs are solved in chunks that double up to this size, with a look at the aids in between. */
  private static final int MAX_CHUNK = 2048;

  /** The memory of all pairs is projected from at least this many. */
  private static final int MIN_PAIRS_TO_PROJECT = 500;

  private final Options options;
  private final GraphReplica replica;
  private final boolean ranksEdges;
  private final int threads;

  /** Null if every pair counts once. */
  private final @Nullable PresentPairs presentPairs;

  private @Nullable Solved solved;

  /** What {@link #tryUpdate} has changed in {@link #solved}, until {@link #undoTrial}. */
  private @Nullable Trial trial;

  /**
   * A temporary update. It leaves the stored paths alone, so that it is quick to take back.
   *
   * @param redrawn the numbers of the pairs whose ends it changed
   */
  private record Trial(GraphChanges changes, int[] redrawn) {}

  /**
   * What one epoch did.
   *
   * @param fromScratch whether the sums start from 0. All shards agree on it
   * @param sums how this shard's sums change
   * @param pairsSolved how many pairs it solved
   */
  public record Update(boolean fromScratch, PairSums sums, int pairsSolved) {}

  /** The pairs and their paths, as of one version of the replica. */
  private final class Solved {
    final int samples;
    final DirtyPairs dirty = new DirtyPairs();
    final PathStore store = new PathStore();
    final PairBatchSolver solver;
    final DrawnPairs sample;
    final InsertionScreen screen;
    long version;

    Solved(int samples, int shard, int shards) {
      this.samples = samples;
      solver =
          new PairBatchSolver(
              replica.graph(), ranksEdges, threads, MemoryBudget.pairBytes() / 2 / shards);
      if (presentPairs == null) {
        sample = new PairSample(replica, options.seed(), samples, shard, shards, dirty::add);
      } else {
        CountedPairSlots slots =
            new CountedPairSlots(options.seed(), samples, shard, shards, dirty::add);
        PairCounts counts = PairCounts.of(options);
        sample =
            counts.hasTrips()
                ? new TripSample(counts, presentPairs, slots)
                : new WeightedPairSample(counts, replica, options.seed(), slots);
      }
      screen = new InsertionScreen(replica.graph(), sample.table(), store, solver, dirty);
    }
  }

  public PairEstimator(Options options, GraphReplica replica, int threads) {
    this.options = options;
    this.replica = replica;
    this.threads = threads;
    ranksEdges = MetricDefinition.of(options).ranksEdges();
    PairCounts counts = PairCounts.of(options);
    presentPairs = counts.countsEveryPair() ? null : new PresentPairs(counts, replica);
  }

  /**
   * Whether the graph has more counted pairs than the sample. If not, exact scores cost no more.
   */
  public boolean savesWork() {
    if (presentPairs != null) {
      presentPairs.follow();
      return presentPairs.distinctPairs() > sampleSize();
    }
    double nodes = replica.nodeCount();
    return nodes * (nodes - 1) / (options.directed() ? 1 : 2) > sampleSize();
  }

  /** Frees the pairs. The next update starts from scratch. */
  public void forget() {
    solved = null;
  }

  /** Brings one shard's pairs up to date with the replica. {@link #savesWork} must be true. */
  public Update update(int shard, int shards, Runnable checkCancelled, Progress progress) {
    int samples = sampleSize();
    Solved state = solved;
    // An update that throws leaves nothing half done behind.
    solved = null;
    GraphChanges changes =
        state == null || state.samples != samples ? null : replica.changesSince(state.version);
    if (changes == null || redrawsMostPairs(changes)) {
      state = null;
    }
    boolean fromScratch = state == null;
    if (state == null) {
      checkMemory(samples, samples, PathStore.BYTES_PER_PAIR);
      state = new Solved(samples, shard, shards);
    } else {
      state.sample.rename(replica, requireNonNull(changes).renamedNodes());
      markChangedPairs(state, changes, checkCancelled);
    }

    PairSums.Builder sums = newSums(samples);
    int pairsSolved = solveDirtyPairs(state, shards, sums, checkCancelled, progress);
    state.version = replica.version();
    solved = state;
    return new Update(fromScratch, sums.build(), pairsSolved);
  }

  /**
   * The update that a temporary edit of the replica would bring. Call {@link #undoTrial} once the
   * replica is as it was, even if this throws.
   *
   * @param changes the edit, or null if nothing that is known of the real graph applies
   */
  public Update tryUpdate(
      @Nullable GraphChanges changes,
      int shard,
      int shards,
      Runnable checkCancelled,
      Progress progress) {
    Solved state = solved;
    if (state == null
        || changes == null
        || state.samples != sampleSize()
        || redrawsMostPairs(changes)) {
      return new PairEstimator(options, replica, threads)
          .update(shard, shards, checkCancelled, progress);
    }
    state.sample.rename(replica, changes.renamedNodes());
    trial = new Trial(changes, state.dirty.toArray());
    markChangedPairs(state, changes, checkCancelled);
    PairSums.Builder sums = newSums(state.samples);
    int[] dirty = state.dirty.drain();
    for (int pair : dirty) {
      checkCancelled.run();
      sums.add(state.store.paths(pair), -1);
    }
    PairTable table = state.sample.table();
    int[] pairs = IntStream.of(dirty).filter(table::exists).toArray();
    for (int done = 0, end; done < pairs.length; done = end) {
      end = chunkEnd(done, pairs.length);
      int[] chunk = Arrays.copyOfRange(pairs, done, end);
      for (PairPaths paths : state.solver.solve(table, chunk, pairs.length - end, checkCancelled)) {
        checkCancelled.run();
        sums.add(paths, 1);
      }
      progress.at((double) end / pairs.length);
    }
    return new Update(false, sums.build(), pairs.length);
  }

  /** Gives the pairs their real ends and paths again, without solving any. */
  public void undoTrial() {
    Trial ended = trial;
    trial = null;
    if (ended == null) {
      return;
    }
    Solved state = requireNonNull(solved);
    state.solver.followUndoOf(ended.changes);
    state.dirty.drain();
    IntStream.of(ended.redrawn).forEach(state.dirty::add);
    state.sample.rename(replica, ended.changes.renamedNodes());

    // The real pairs are back, but perhaps under each other's numbers.
    int[] redrawn = state.dirty.drain();
    Long2ObjectMap<PairPaths> pathsByEnds = new Long2ObjectOpenHashMap<>();
    for (int pair : redrawn) {
      PairPaths paths = state.store.remove(pair);
      if (paths.exists()) {
        pathsByEnds.put(EdgeKey.of(paths.nodes()[0], paths.nodes()[1], true), paths);
      }
    }
    PairTable table = state.sample.table();
    for (int pair : redrawn) {
      if (table.exists(pair)) {
        long ends = EdgeKey.of(table.source(pair), table.target(pair), true);
        state.store.put(pair, pathsByEnds.getOrDefault(ends, PairPaths.NONE));
      }
    }
  }

  private boolean redrawsMostPairs(GraphChanges changes) {
    return changes.renamedNodes().length > REDRAW_FRACTION * replica.nodeCount();
  }

  private PairSums.Builder newSums(int samples) {
    long cutoff = ShortestPathSearch.scaledCutoff(options.cutoff(), replica.scale());
    return new PairSums.Builder(samples, ranksEdges, cutoff);
  }

  private static int chunkEnd(int done, int count) {
    return Math.min(count, done + Math.min(MAX_CHUNK, Math.max(4, done)));
  }

  /**
   * The sample size asked for, or the one that an error bound ε needs. Hoeffding's inequality, with
   * a union bound over the items, gives ln(2 × items / (1 − confidence)) / (2ε²). The items are
   * rounded up to a power of two, since a new size solves every pair again.
   */
  private int sampleSize() {
    Double epsilon = options.epsilon();
    if (epsilon == null) {
      return options.samples();
    }
    int items = ranksEdges ? replica.graph().edgeCount() : replica.nodeCount();
    double riskPerTail = (1 - options.confidence()) / (4.0 * Integer.highestOneBit(items | 1));
    // A pair's share is at most 1, and a node's normalised score is n / (n − 2) times its mean.
    // From 32 nodes on that is at most 16/15. Smaller graphs get that bound from an exact ranking.
    double bound = epsilon * 15 / 16;
    return (int) Math.max(32 * 31, Math.ceil(-StrictMath.log(riskPerTail) / (2 * bound * bound)));
  }

  private void markChangedPairs(Solved state, GraphChanges changes, Runnable checkCancelled) {
    state.solver.follow(changes, checkCancelled);
    // Whatever happened to an edge that existed, the pairs whose paths used it have changed.
    EdgeEdits old = changes.undo();
    for (int i = 0; i < old.count(); i++) {
      checkCancelled.run();
      if (old.length(i) > 0) {
        state.store.forEachPairTouching(old.source(i), old.target(i), state.dirty::add);
      }
    }
    if (!state.screen.markAffected(changes, checkCancelled)) {
      IntStream.range(0, state.sample.table().bound()).forEach(state.dirty::add);
    }
  }

  /** Replaces the paths of the dirty pairs, and returns how many of those pairs still exist. */
  private int solveDirtyPairs(
      Solved state, int shards, PairSums.Builder sums, Runnable checkCancelled, Progress progress) {
    PairTable table = state.sample.table();
    IntArrayList pairs = new IntArrayList();
    for (int pair : state.dirty.drain()) {
      sums.add(state.store.remove(pair), -1);
      if (table.exists(pair)) {
        pairs.add(pair);
      }
    }
    for (int done = 0; done < pairs.size(); ) {
      int end = chunkEnd(done, pairs.size());
      int[] chunk = Arrays.copyOfRange(pairs.elements(), done, end);
      PairPaths[] paths = state.solver.solve(table, chunk, pairs.size() - end, checkCancelled);
      for (int i = 0; i < chunk.length; i++) {
        state.store.put(chunk[i], paths[i]);
        sums.add(paths[i], 1);
      }
      done = end;
      int stored = table.size() - (pairs.size() - done);
      long projected = stored < MIN_PAIRS_TO_PROJECT ? (long) stored * shards : state.samples;
      checkMemory(state.samples, projected, (double) state.store.bytes() / stored);
      progress.at((double) done / pairs.size());
    }
    return pairs.size();
  }

  /** Refuses early a sample whose paths would not fit, such as those of a large unweighted grid. */
  private void checkMemory(int samples, long pairsCounted, double bytesPerPair) {
    long budget = MemoryBudget.pairBytes();
    if (pairsCounted * bytesPerPair > budget) {
      long needed = (long) (bytesPerPair * samples);
      throw new OptionException(
          "the shortest paths of %d pairs need about %d MB on this graph, and may take %d MB: %s %s"
              + " to draw at most %d, or give Java more, as in JAVA_OPTS=-Xmx%dm",
          samples,
          needed >> 20,
          budget >> 20,
          options.epsilon() == null ? "lower" : "raise",
          OptionName.of(options.epsilon() == null ? "samples" : "epsilon"),
          (long) (0.8 * budget / bytesPerPair),
          (long) (1.25 * needed / budget * MemoryBudget.heapMegabytes()));
    }
  }
}
