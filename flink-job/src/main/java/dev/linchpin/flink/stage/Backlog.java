package dev.linchpin.flink.stage;

import dev.linchpin.Mode;
import dev.linchpin.Options;
import java.time.Duration;

/**
 * Decides whether a graph is in the middle of a backlog, and whether its next cut should wait.
 *
 * <p>It is in one while the source lags the topic, or while it is being loaded: it has grown by
 * half since its last cut, and goes on growing fast. An epoch on a fragment would only delay the
 * real one. But events never wait much longer than that epoch would take, unless the source lags,
 * in which case they are late whatever we do.
 */
final class Backlog {
  /** How often {@link #observe} must be called during a backlog. */
  static final long PERIOD_MILLIS = 150;

  private static final long LEAST_LOAD = 100;
  private static final long LOADING_EDGES_PER_MILLI = 4;

  /** One slow period may be a pause of this process, not of the producer. */
  private static final int SLOW_PERIODS = 2;

  private static final long LEAST_WAIT_MILLIS = 1_000;
  private static final long LONGEST_LAGGING_WAIT_MILLIS = 60_000;

  // Rough speeds, in edges visited per millisecond. Samples lie apart, and so share little work.
  private static final double EXACT_SPEED = 1e6;
  private static final double SAMPLED_SPEED = 1e5;

  private final Options options;
  private boolean lagging;
  private int slowPeriodsLeft;
  private long baseEdges;
  private long periodStart;
  private long periodEdges;
  private long laggingWait = LEAST_WAIT_MILLIS;

  Backlog(Options options, long edges) {
    this.options = options;
    baseEdges = edges;
  }

  /** Takes note of the graph's size, and of whether the source lags. */
  void observe(long now, long edges, boolean lagging) {
    this.lagging = lagging;
    if (!lagging) {
      laggingWait = LEAST_WAIT_MILLIS;
    }
    if (slowPeriodsLeft > 0) {
      if (now - periodStart < PERIOD_MILLIS) {
        return;
      }
      boolean fast = edges - periodEdges >= LOADING_EDGES_PER_MILLI * (now - periodStart);
      slowPeriodsLeft = fast ? SLOW_PERIODS : slowPeriodsLeft - 1;
      baseEdges = edges;
    } else if (edges - baseEdges >= Math.max(LEAST_LOAD, baseEdges / 2)) {
      slowPeriodsLeft = SLOW_PERIODS;
    }
    periodStart = now;
    periodEdges = edges;
  }

  /** Whether the graph's present state is a passing one. */
  boolean active() {
    return lagging || slowPeriodsLeft > 0;
  }

  /** Whether events that have waited so long should wait on. */
  boolean holds(long waitedMillis, int nodes, long edges) {
    if (!active()) {
      return false;
    }
    double epoch = (double) edges * nodes / EXACT_SPEED;
    if (options.mode() == Mode.SAMPLED) {
      epoch = Math.min(epoch, (double) edges * options.samples() / SAMPLED_SPEED);
    }
    Duration promised = options.maxDelay();
    return waitedMillis
        < (promised == null ? Math.max(laggingWait, epoch) : promised.toMillis() / 4.0);
  }

  /** Takes note of a cut. */
  void cut(long edges) {
    baseEdges = edges;
    if (lagging) {
      laggingWait = Math.min(2 * laggingWait, LONGEST_LAGGING_WAIT_MILLIS);
    }
  }
}
