package dev.linchpin.alert;

import dev.linchpin.keeper.PageReader;
import dev.linchpin.keeper.PageWriter;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/**
 * The values that one subject had within a period, less those that a later one matched or passed.
 *
 * <p>So they fall from the oldest to the current. Past {@link #SLICES} of them, each slice of the
 * period keeps only its highest, which can shorten the period by a slice, but never lengthens it.
 */
final class Peaks {
  static final int SLICES = 32;

  private final DoubleArrayList values = new DoubleArrayList();

  /** When each earlier value gave way to the next. */
  private final LongArrayList ends = new LongArrayList();

  private double current;

  Peaks(double first) {
    current = first;
  }

  void record(double value, long now, long period) {
    int expired = 0;
    while (expired < size() && ends.getLong(expired) + period <= now) {
      expired++;
    }
    values.removeElements(0, expired);
    ends.removeElements(0, expired);
    while (size() > 0 && values.topDouble() <= value) {
      values.popDouble();
      ends.popLong();
    }
    long slice = period / SLICES + 1;
    if (current > value
        && (size() < SLICES || Math.floorDiv(ends.topLong(), slice) != Math.floorDiv(now, slice))) {
      values.add(current);
      ends.add(now);
    }
    current = value;
  }

  /** How many earlier values there are. */
  int size() {
    return values.size();
  }

  /** The highest earlier value, if there is any. */
  double highest() {
    return values.getDouble(0);
  }

  /** When the last earlier value of at least this much gave way, or the least long if none was. */
  long lastAtLeast(double border) {
    int at = size() - 1;
    while (at >= 0 && values.getDouble(at) < border) {
      at--;
    }
    return at < 0 ? Long.MIN_VALUE : ends.getLong(at);
  }

  void write(PageWriter out) {
    out.real(current).number(size());
    for (int at = 0; at < size(); at++) {
      out.real(values.getDouble(at)).number(ends.getLong(at));
    }
  }

  static Peaks read(PageReader in) {
    Peaks peaks = new Peaks(in.real());
    for (int left = in.integer(); left > 0; left--) {
      peaks.values.add(in.real());
      peaks.ends.add(in.number());
    }
    return peaks;
  }
}
