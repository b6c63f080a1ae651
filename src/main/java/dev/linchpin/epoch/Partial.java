package dev.linchpin.epoch;

import java.util.Map;

/** One worker's share of an epoch's result. */
public final class Partial {
  private final String graph;
  private final long serial;
  private final int share;
  private final Method method;
  private final Sums sums;
  private final long sources;
  private final Map<String, Long> counts;

  /**
   * How the epoch was computed, which is the same in every share.
   *
   * @param strategy the plan's name
   * @param fresh whether the sums start from 0, and not from the base
   * @param lasting whether a later epoch can build on the result
   * @param cost what the whole plan cost
   * @param sample the sources of an estimate; empty for exact scores
   * @param twoWay whether each sample was swept both ways
   */
  record Method(
      String strategy, boolean fresh, boolean lasting, double cost, int[] sample, boolean twoWay) {}

  /**
   * Channels for the items that changed. An item is a node, or an arc of the new graph.
   *
   * @param items ascending numbers
   * @param changes what each score gains
   * @param sizes its gains plus its losses, which bound the rounding error
   * @param seconds what each sum of squares or count of pairs gains; empty if there are none
   * @param farthest the greatest distance to each; empty if there are none
   */
  record Sums(int[] items, double[] changes, double[] sizes, double[] seconds, double[] farthest) {}

  Partial(
      String graph,
      long serial,
      int share,
      Method method,
      Sums sums,
      long sources,
      Map<String, Long> counts) {
    this.graph = graph;
    this.serial = serial;
    this.share = share;
    this.method = method;
    this.sums = sums;
    this.sources = sources;
    this.counts = counts;
  }

  /** The graph's name. */
  public String graph() {
    return graph;
  }

  /** The epoch's serial. */
  public long serial() {
    return serial;
  }

  int share() {
    return share;
  }

  Method method() {
    return method;
  }

  Sums sums() {
    return sums;
  }

  long sources() {
    return sources;
  }

  Map<String, Long> counts() {
    return counts;
  }
}
