package dev.linchpin.plan;

import dev.linchpin.graph.Graph;
import dev.linchpin.kernel.Measure;
import dev.linchpin.kernel.Sweep;
import dev.linchpin.kernel.Technique;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Collects the sweeps over one graph, each with as few and as well-ordered sources as it can. */
final class Sweeps {
  private static final int FEW_SOURCES = 8;

  private final Graph graph;
  private final Measure measure;
  private final List<Sweep> list = new ArrayList<>();

  Sweeps(Graph graph, Measure measure) {
    this.graph = graph;
    this.measure = measure;
  }

  List<Sweep> list() {
    return list;
  }

  /** Adds a sweep from the nodes of a range that have a weight above 0, if there are any. */
  void add(boolean reversed, int from, int to, IntToDoubleFunction weight, double[] targets) {
    Graph along = reversed ? graph.reversed() : graph;
    IntArrayList sources = new IntArrayList();
    for (int v = from; v < to; v++) {
      if (weight.applyAsDouble(v) > 0 && along.out().degree(v) > 0) {
        sources.add(v);
      }
    }
    if (sources.isEmpty()) {
      return;
    }
    boolean hops = !graph.weighted() && !graph.counted();
    IntToDoubleFunction merged = weight;
    if (hops && sources.size() > FEW_SOURCES && twinsAgree()) {
      double[] weights = new double[to - from];
      sources.forEach((int v) -> weights[v - from] = weight.applyAsDouble(v));
      sources = Twins.merge(along, sources, weights, from, targets);
      merged = v -> weights[v - from];
    }
    boolean cluster =
        hops && sources.size() >= Clusters.FEWEST_SOURCES && Technique.CLUSTERS.used();
    int[] ordered = cluster ? Clusters.order(along, from, to, sources) : sources.toIntArray();
    double[] weights = new double[ordered.length];
    for (int i = 0; i < ordered.length; i++) {
      weights[i] = merged.applyAsDouble(ordered[i]);
    }
    list.add(new Sweep(along, reversed, from, to, ordered, weights, targets));
  }

  /** Twins differ at their own edges and as ends, and a sum of squares needs each by itself. */
  private boolean twinsAgree() {
    return Technique.TWINS.used()
        && measure.kind() != Measure.Kind.EDGES
        && !measure.creditsEnds()
        && !measure.squares();
  }
}
