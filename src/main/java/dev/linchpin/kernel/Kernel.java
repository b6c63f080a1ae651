package dev.linchpin.kernel;

import dev.linchpin.graph.Graph;
import org.jspecify.annotations.Nullable;

/**
 * Runs sweeps on one thread, each on the kernel that suits it: chains, lanes or the scalar twin.
 *
 * <p>The choice changes only the time taken. It keeps its arrays from one sweep to the next.
 */
public final class Kernel {
  /** Plans hand out sources in groups of this many, whatever the width of a row. */
  public static final int GROUP = 32;

  private static final int FEWEST_LANES = 2;
  private static final int FEWEST_WEIGHTED_LANES = 8;
  private static final int FEWEST_FOR_CHAINS = 3;
  private static final int FEWEST_NODES = 12;

  /** A sweep leaves the lanes once this many more of its attempts were scattered than done. */
  private static final int PATIENCE = 2;

  private final Scalar scalar = new Scalar();
  private final @Nullable Lanes lanes;
  private final @Nullable WeightedLanes weightedLanes;
  private @Nullable Sweep current;
  private @Nullable Chains chains;
  private int width;
  private int patience;
  private double[] targets = new double[0];

  /** A kernel that narrows its rows to keep them, and their lists, within {@code memory} bytes. */
  public Kernel(long memory) {
    Kernels.logFallback();
    long room = Math.min(memory, 1L << 32);
    lanes = Kernels.vector() ? new Lanes(room) : null;
    weightedLanes = Kernels.vector() ? new WeightedLanes(room) : null;
  }

  /**
   * Adds the sources from {@code first} up to {@code end}, all of one group, to the tally.
   *
   * @param pulse runs between sources, and may throw to stop the sweep
   */
  public void sweep(Sweep whole, int first, int end, Tally tally, Runnable pulse) {
    if (whole != current) {
      choose(whole, tally.measure());
    }
    Sweep sweep = whole;
    if (whole.turns().length > 0) {
      targets = targets.length < whole.to() ? new double[whole.targets().length] : targets;
      sweep = whole.inTurn(first / GROUP, targets);
    }
    if (chains != null && chains.sweep(sweep, first, end, tally)) {
      return;
    }
    for (int at = first; at < end; ) {
      pulse.run();
      int count = Math.min(width, end - at);
      Attempt attempt = attempt(sweep, at, count, tally);
      if (attempt == Attempt.SCATTERED) {
        for (int i = at; i < at + count; i++) {
          pulse.run();
          scalar.sweep(sweep, i, tally);
        }
      }
      if (attempt == Attempt.OVERFLOW) {
        width = 1;
      } else if (attempt == Attempt.TOO_LARGE) {
        narrow(count);
      } else {
        at += count;
      }
    }
  }

  /** Whether the plan's order of a sweep's sources makes any difference to its time. */
  public static boolean gainsFromClusters(Graph graph, int from, int to, Measure measure) {
    return graph.unitArcs()
        || (measure.ignoresDistance() && !Junctions.pay(graph, from, to, measure, true));
  }

  private Attempt attempt(Sweep sweep, int first, int count, Tally tally) {
    if (sweep.graph().unitArcs() && lanes != null && count >= FEWEST_LANES) {
      Attempt attempt = lanes.sweep(sweep, first, count, tally);
      // Lanes pay only where they reach a node together.
      if (attempt == Attempt.DONE && count == width && lanes.levelsPerNode() > 1 + 0.5 * count) {
        narrow(count);
      }
      return attempt;
    }
    if (weightedLanes != null && count >= FEWEST_WEIGHTED_LANES) {
      Attempt attempt = weightedLanes.sweep(sweep, first, count, tally);
      patience += attempt == Attempt.SCATTERED ? -1 : attempt == Attempt.DONE ? 1 : 0;
      width = patience > 0 ? width : 1;
      return attempt;
    }
    return Attempt.SCATTERED;
  }

  private void narrow(int count) {
    width = count > Rows.STEP ? Rows.widthFor(count) / 2 : 1;
  }

  /** The bytes of rows that the lane kernel's inner loops have moved so far. */
  public long rowBytes() {
    return lanes == null ? 0 : lanes.rowBytes();
  }

  /** Lets go of the last sweep and its graph. */
  public void release() {
    current = null;
    chains = null;
  }

  private void choose(Sweep sweep, Measure measure) {
    Graph graph = sweep.graph();
    boolean small = sweep.to() - sweep.from() < FEWEST_NODES;
    boolean served = graph.unitArcs() || measure.ignoresDistance();
    current = sweep;
    width = lanes != null && served && !small ? 4 * Rows.STEP : 1;
    patience = PATIENCE;
    boolean inLanes = width > 1 && (graph.unitArcs() || sweep.sources().length > GROUP);
    boolean chained =
        !small
            && sweep.sources().length >= FEWEST_FOR_CHAINS
            && Junctions.pay(graph, sweep.from(), sweep.to(), measure, inLanes);
    chains = chained ? new Chains(sweep) : null;
  }
}
