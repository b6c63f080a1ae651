package dev.linchpin.epoch;

import dev.linchpin.graph.Arcs;
import dev.linchpin.graph.Graph;
import dev.linchpin.kernel.Measure;
import dev.linchpin.kernel.Tally;
import dev.linchpin.plan.Plan;
import java.util.Arrays;

/** Turns tallies over a plan's slots into sums over the items of the graph. */
final class Channels {
  private final Plan plan;
  private final Graph graph;
  private final boolean edges;
  private final double[] changes;
  private final double[] sizes;
  private final double[] seconds;
  private final double[] farthest;

  Channels(Plan plan, Graph graph) {
    this.plan = plan;
    this.graph = graph;
    edges = plan.measure().kind() == Measure.Kind.EDGES;
    boolean distances = plan.measure().kind() == Measure.Kind.DISTANCES;
    int size = edges ? graph.out().count() : graph.size();
    changes = new double[size];
    sizes = new double[size];
    seconds = new double[distances || plan.measure().squares() ? size : 0];
    farthest = new double[distances ? size : 0];
  }

  void add(Tally tally, int sign) {
    int[] nodes = plan.nodes();
    if (edges) {
      tally.arcScores().forEach(scores -> addArcs(scores, sign));
      return;
    }
    double[] scores = tally.scores();
    for (int slot = 0; slot < nodes.length; slot++) {
      changes[nodes[slot]] += sign * scores[slot];
      sizes[nodes[slot]] += scores[slot];
    }
    for (int slot = 0; slot < tally.seconds().length; slot++) {
      seconds[nodes[slot]] += sign * tally.seconds()[slot];
    }
    for (int slot = 0; slot < tally.farthest().length; slot++) {
      farthest[nodes[slot]] = Math.max(farthest[nodes[slot]], tally.farthest()[slot]);
    }
  }

  void addConstants() {
    double[] constants = plan.constants();
    for (int node = 0; node < constants.length; node++) {
      changes[node] += constants[node];
      sizes[node] += Math.abs(constants[node]);
    }
  }

  /** Only the items that a sweep touched. */
  Partial.Sums sums() {
    int[] touched = new int[sizes.length + 1];
    int count = 0;
    for (int item = 0; item < sizes.length; item++) {
      touched[count] = item;
      count += (int) (-Double.doubleToRawLongBits(sizes[item]) >>> 63);
    }
    int[] items = Arrays.copyOf(touched, count);
    return new Partial.Sums(
        items,
        pick(changes, items),
        pick(sizes, items),
        pick(seconds, items),
        pick(farthest, items));
  }

  /**
   * An undirected edge is the arc from its lower end. An edge that is gone takes its score along.
   */
  private void addArcs(Tally.ArcScores scores, int sign) {
    Arcs arcs = scores.arcs();
    for (int slot = 0; slot < arcs.size(); slot++) {
      for (int arc = arcs.start(slot); arc < arcs.end(slot); arc++) {
        double score = scores.scores()[arc];
        if (score == 0) {
          continue;
        }
        int u = plan.nodes()[slot];
        int v = plan.nodes()[arcs.head(arc)];
        boolean flip = graph.directed() ? scores.flipped() : v < u;
        int item = flip ? graph.out().find(v, u) : graph.out().find(u, v);
        if (item >= 0) {
          changes[item] += sign * score;
          sizes[item] += score;
        }
      }
    }
  }

  private static double[] pick(double[] channel, int[] items) {
    double[] picked = new double[channel.length == 0 ? 0 : items.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = channel[items[i]];
    }
    return picked;
  }
}
