package dev.linchpin.hubs;

import dev.linchpin.Options;
import dev.linchpin.Progress;
import dev.linchpin.graph.Graph;
import dev.linchpin.graph.Solution;
import dev.linchpin.solver.Components;
import dev.linchpin.solver.Heap;
import dev.linchpin.solver.Tasks;
import java.util.Collections;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;

/**
 * Betweenness by limited searches from random hubs, and a pass over all pairs for each node.
 *
 * <p>Kintali, "Betweenness Centrality: Algorithms and Lower Bounds", section 4. The seed decides
 * only how much work is done: a search that could have missed a path is extended. O(n³) time and up
 * to 20n² bytes for a component of n nodes. Path counts cannot overflow.
 */
public final class Hubs {
  /** Below this many nodes, starting threads costs more than they save. */
  private static final int FEW = 64;

  private final Options options;
  private final IntUnaryOperator limits;
  private final Random random;
  private long runs;
  private long extended;

  private Hubs(Options options, IntUnaryOperator limits) {
    this.options = options;
    this.limits = limits;
    random = new Random(options.seed());
  }

  /**
   * Every node's betweenness. Counts {@code hub_samples} and {@code extended_searches}.
   *
   * @throws IllegalArgumentException if the matrices do not fit in the heap
   */
  public static Solution solve(Graph graph, Options options, Progress progress) {
    return solve(graph, options, ForwardPass::limit, progress);
  }

  /** The same, with the hop limit for a component of each size given. */
  static Solution solve(Graph graph, Options options, IntUnaryOperator limits, Progress progress) {
    Components components = new Components(graph);
    components.graphs().forEach(part -> Heap.require("hubs", part.size(), bytes(part.size())));
    Hubs hubs = new Hubs(options, limits);
    double[] scores = components.scores(progress, hubs::scores);
    Map<String, Long> counts = Map.of("hub_samples", hubs.runs, "extended_searches", hubs.extended);
    return new Solution(scores, Collections.unmodifiableMap(new TreeMap<>(counts)));
  }

  static double bytes(int nodes) {
    return nodes * ((double) nodes * Row.BYTES + (double) ForwardPass.hubs(nodes) * Segments.BYTES);
  }

  private double[] scores(Graph graph, Progress progress) {
    int size = graph.size();
    int threads = size < FEW ? 1 : options.threads();
    // Per pair, the forward pass visits every hub, and the backward pass every node.
    double split = (double) ForwardPass.hubs(size) / (ForwardPass.hubs(size) + size / 4);
    ForwardPass forward = new ForwardPass(graph.out(), threads, limits.applyAsInt(size));
    Row[] rows = forward.run(random, Tasks.part(progress, 0, split));
    runs += forward.runs();
    extended += forward.extended();
    return BackwardPass.scores(graph, rows, threads, Tasks.part(progress, split, 1));
  }
}
