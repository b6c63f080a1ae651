package dev.linchpin.flink.stage;

import dev.linchpin.flink.message.Headway;
import java.util.Arrays;

/** The reducer's view of the epoch that is being computed. */
final class Flight {
  private static final long EARLIEST_NOTE_MILLIS = 3_000;
  private static final long MILLIS_PER_MINUTE = 60_000;

  private final long serial;
  private final double[] fractions;
  private final long startedMillis;
  private boolean noted;

  Flight(long serial, int shares, long startedMillis) {
    this.serial = serial;
    this.startedMillis = startedMillis;
    fractions = new double[shares];
  }

  void hear(Headway headway) {
    if (headway.serial() == serial) {
      fractions[headway.share()] = headway.fraction();
    }
  }

  double fraction() {
    return Math.min(1, Arrays.stream(fractions).average().orElse(0));
  }

  /**
   * The minutes that the epoch will take, the first time that they appear to be two or more; else
   * 0.
   */
  long minutesToTell(long now) {
    long elapsed = now - startedMillis;
    double done = fraction();
    long minutes = done == 0 ? 0 : (long) (elapsed / done / MILLIS_PER_MINUTE);
    if (noted || elapsed < EARLIEST_NOTE_MILLIS || minutes < 2) {
      return 0;
    }
    noted = true;
    return minutes;
  }
}
