package dev.linchpin.dashboard;

import java.util.Arrays;
import java.util.Optional;

/** A stretch of history, which keeps the last ranking of each of its slots of time. */
enum Range {
  MINUTES("5m", 1_000, 300),
  HOUR("1h", 15_000, 240),
  DAY("1d", 300_000, 288);

  private final String word;
  private final long slotMillis;
  private final int slots;

  Range(String word, long slotMillis, int slots) {
    this.word = word;
    this.slotMillis = slotMillis;
    this.slots = slots;
  }

  static Optional<Range> named(String word) {
    return Arrays.stream(values()).filter(range -> range.word.equals(word)).findFirst();
  }

  long slot(long millis) {
    return millis / slotMillis;
  }

  int slots() {
    return slots;
  }
}
