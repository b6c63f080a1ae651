package dev.linchpin.kernel;

import org.jspecify.annotations.Nullable;

/**
 * How many targets of a sweep have a weight, so that a search can end once it has found them all.
 *
 * <p>It counts once a sweep, since with directions a search may cost far less than the count.
 */
final class TargetCount {
  private @Nullable Sweep counted;
  private int count;

  int of(Sweep sweep) {
    if (sweep != counted) {
      count = 0;
      for (int v = sweep.from(); v < sweep.to(); v++) {
        count += wanted(sweep.targets()[v]);
      }
      counted = sweep;
    }
    return count;
  }

  /** 1 for a weight above 0, else 0, without a branch. */
  static int wanted(double weight) {
    return (int) (-Double.doubleToRawLongBits(weight) >>> 63);
  }
}
