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
  private static final int FEWEST_NODES = 12;

  private final Scalar scalar = new Scalar();
  private final @Nullable Lanes lanes;
  private @Nullable Sweep current;
  private @Nullable Chains chains;
  private int width;
  private double[] targets = new double[0];

  /** A kernel that narrows its rows to keep them, and their lists, within {@code memory} bytes. */
  public Kernel(long memory) {
    Kernels.logFallback();
    lanes = Kernels.vector() ? new Lanes(Math.min(memory, 1L << 32)) : null;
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
      if (lanes == null || count < FEWEST_LANES) {
        scalar.sweep(sweep, at++, tally);
        continue;
      }
      Lanes.Result result = lanes.sweep(sweep, at, count, tally);
      if (result == Lanes.Result.DONE) {
        at += count;
      }
      // Lanes pay only where they reach a node together.
      if (result == Lanes.Result.OVERFLOW) {
        width = 1;
      } else if (result == Lanes.Result.TOO_LARGE
          || (count == width && lanes.levelsPerNode() > 1 + 0.5 * count)) {
        width = count > Rows.STEP ? Rows.widthFor(count) / 2 : 1;
      }
    }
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
    boolean hops = !graph.weighted() && !graph.counted();
    current = sweep;
    width = lanes != null && hops && !small ? 4 * Rows.STEP : 1;
    chains = null;
    if (!small && measure.plain() && Technique.CHAINS.used() && Junctions.pay(sweep, width > 1)) {
      chains = new Chains(sweep);
    }
  }
}
