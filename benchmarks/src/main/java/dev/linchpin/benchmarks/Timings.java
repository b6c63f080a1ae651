package dev.linchpin.benchmarks;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;

/** Measured durations, in seconds. */
final class Timings {
  private final DoubleArrayList seconds = new DoubleArrayList();

  static double since(long startNanos) {
    return (System.nanoTime() - startNanos) / 1e9;
  }

  void add(double duration) {
    seconds.add(duration);
  }

  int count() {
    return seconds.size();
  }

  double sum() {
    return seconds.doubleStream().sum();
  }

  double mean() {
    return sum() / count();
  }

  /**
   * The mean of the two middle durations where there are two, so that an even count flatters none.
   */
  double median() {
    double[] sorted = seconds.doubleStream().sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** The least duration that this share of all of them does not exceed. */
  double quantile(double share) {
    return seconds.doubleStream().sorted().toArray()[(int) Math.ceil(share * count()) - 1];
  }
}
