package dev.linchpin.alert;

import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class PeaksTest {
  @Test
  void aSteadyDeclineKeepsFewValuesAndLosesAtMostASliceOfThePeriod() {
    long period = 32_000;
    Peaks peaks = new Peaks(0);
    for (long now = 1; now < 10 * period; now++) {
      peaks.record(-now, now, period);
      long age = now + (long) peaks.highest();
      assertTrue(peaks.size() <= 2 * Peaks.SLICES + 1, peaks.size() + " values");
      assertTrue(age <= period && age >= Math.min(now, period - 1001), age + " at " + now);
    }
  }
}
