package dev.linchpin.plan;

import dev.linchpin.graph.Edits;
import dev.linchpin.graph.Graph;
import dev.linchpin.kernel.Measure;
import dev.linchpin.kernel.Search;
import dev.linchpin.kernel.Sweep;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plans exact scores: from the cover of the edits, or afresh where that is cheaper. */
final class ExactPlans {
  /** Blocks are found again once they have outlived edits to this share of the edges. */
  private static final double STALE = 0.1;

  private static final int FEW_EDITS = 64;

  private final Measure measure;
  private final boolean biconnected;
  private final Search search;
  private final Runnable pulse;

  ExactPlans(Measure measure, boolean biconnected, Search search, Runnable pulse) {
    this.measure = measure;
    this.biconnected = biconnected;
    this.search = search;
    this.pulse = pulse;
  }

  /** Whether a fresh plan would stay within the budget. */
  boolean fits(Graph graph, double budget) {
    return Layout.of(graph, Blocks.of(graph, biconnected)).freshCost(measure) <= budget;
  }

  /** Sweeps every source, or returns null if that would cost more than the budget. */
  @Nullable Plan fresh(Graph graph, double budget) {
    Layout layout = Layout.of(graph, Blocks.of(graph, biconnected));
    if (layout.freshCost(measure) > budget) {
      return null;
    }
    Weights weights = layout.weights();
    Blocks blocks = layout.blocks();
    double share = graph.directed() ? 1 : 0.5;
    double[] targets = scaled(weights.targets(), share);
    double[] sources = graph.directed() ? scaled(weights.sources(), share) : targets;
    Sweeps sweeps = new Sweeps(layout.split(), measure);
    for (int block = 0; block < blocks.count(); block++) {
      if (layout.counts(block, measure)) {
        boolean turned = layout.turned(block, measure);
        int[] near = turned ? weights.targets() : weights.sources();
        double[] far = turned ? sources : targets;
        sweeps.add(turned, blocks.first(block), blocks.end(block), slot -> near[slot], far);
      }
    }
    String strategy = biconnected ? "blocks" : "full";
    double[] constants = constants(weights.crossings(), new long[0], graph);
    return new Plan(
        strategy,
        true,
        measure,
        sweeps.list(),
        List.of(),
        blocks.nodes(),
        constants,
        new int[0],
        layout);
  }

  /** Sweeps a cover, or returns null if that would cost more than the budget or a fresh plan. */
  @Nullable Plan update(Layout base, Graph graph, Edits edits, double budget) {
    if (edits.count() > FEW_EDITS + graph.edges() / 4) {
      return null;
    }
    Layout before = base;
    Edits split = base.blocks().split(edits);
    if (split == null || base.age() > FEW_EDITS + STALE * graph.edges()) {
      Graph old = base.graph().with(graph.size(), new Edits());
      before = Layout.of(old, Blocks.of(old.with(graph.size(), inserts(edits)), biconnected));
      split = before.blocks().split(edits);
    }
    if (split == null) {
      throw new IllegalStateException("an edge lies outside the blocks of a graph that has it");
    }
    Blocks blocks = before.blocks();
    Graph edited = before.split().with(before.split().size(), split);
    Weights weights = before.weights().after(blocks, before.split(), edited, split);
    Layout after = new Layout(graph, blocks, edited, weights, before.age() + split.count());
    Cover cover = new Cover(before, after, measure, Math.min(budget, after.freshCost(measure)));
    if (!cover.grow(split, search, pulse)) {
      return null;
    }
    double[] constants =
        weights == before.weights()
            ? new double[0]
            : constants(weights.crossings(), before.weights().crossings(), graph);
    List<Sweep> gains = sweeps(after, cover);
    List<Sweep> losses = sweeps(before, cover);
    return new Plan(
        "cover", false, measure, gains, losses, blocks.nodes(), constants, new int[0], after);
  }

  /** Counts each covered pair once: half from each end, or forward wherever its source is swept. */
  private List<Sweep> sweeps(Layout layout, Cover cover) {
    int[] sources = layout.weights().sources();
    int[] targets = layout.weights().targets();
    boolean directed = layout.split().directed();
    double[] ahead = new double[targets.length];
    double[] behind = new double[directed ? targets.length : 0];
    Blocks blocks = layout.blocks();
    Sweeps sweeps = new Sweeps(layout.split(), measure);
    for (int block = 0; block < blocks.count(); block++) {
      int from = blocks.first(block);
      int to = blocks.end(block);
      if (any(cover.forward, from, to)) {
        for (int slot = from; slot < to; slot++) {
          ahead[slot] = cover.forward[slot] && !directed ? targets[slot] / 2.0 : targets[slot];
        }
        sweeps.add(false, from, to, slot -> cover.forward[slot] ? sources[slot] : 0, ahead);
      }
      if (directed && any(cover.backward, from, to)) {
        for (int slot = from; slot < to; slot++) {
          behind[slot] = cover.forward[slot] ? 0 : sources[slot];
        }
        sweeps.add(true, from, to, slot -> cover.backward[slot] ? targets[slot] : 0, behind);
      }
    }
    return sweeps.list();
  }

  private double[] constants(long[] now, long[] old, Graph graph) {
    double share = graph.directed() ? 1 : 0.5;
    double[] constants = new double[measure.kind() == Measure.Kind.NODES ? now.length : 0];
    Arrays.setAll(constants, v -> share * (double) (now[v] - (v < old.length ? old[v] : 0)));
    return constants;
  }

  private static boolean any(boolean[] flags, int from, int to) {
    for (int i = from; i < to; i++) {
      if (flags[i]) {
        return true;
      }
    }
    return false;
  }

  private static double[] scaled(int[] counts, double factor) {
    double[] scaled = new double[counts.length];
    Arrays.setAll(scaled, i -> factor * counts[i]);
    return scaled;
  }

  private static Edits inserts(Edits edits) {
    Edits inserts = new Edits();
    for (int i = 0; i < edits.count(); i++) {
      if (edits.length(i) > 0) {
        inserts.add(edits.source(i), edits.target(i), edits.length(i), edits.copies(i));
      }
    }
    return inserts;
  }
}
