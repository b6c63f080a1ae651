package dev.linchpin.algebraic;

import dev.linchpin.Options;
import dev.linchpin.Progress;
import dev.linchpin.graph.Graph;
import dev.linchpin.graph.Solution;
import dev.linchpin.solver.Components;
import dev.linchpin.solver.Heap;
import dev.linchpin.solver.Tasks;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Betweenness of all sources by products with the dense adjacency matrix, one per level and pass.
 *
 * <p>Kintali, "Betweenness Centrality: Algorithms and Lower Bounds", section 3. O(n³) time per
 * level and distinct length, and 8n² bytes per distinct length and direction, for a component of n
 * nodes. Path counts cannot overflow.
 */
public final class Algebraic {
  private final int threads;
  private final Product product;
  private long tileProducts;

  private Algebraic(int threads, Product product) {
    this.threads = threads;
    this.product = product;
  }

  /** Whether the graph's lengths are small integers and its matrices fit in the heap. O(n + m). */
  public static boolean suits(Graph graph) {
    Lengths lengths = Lengths.of(graph.out());
    return !graph.counted()
        && lengths.small()
        && Heap.fits(bytes(graph, lengths, Runtime.getRuntime().availableProcessors()));
  }

  /**
   * Every node's betweenness. Counts {@code tile_products}.
   *
   * @throws IllegalArgumentException if the lengths are not small, or the matrices do not fit
   */
  public static Solution solve(Graph graph, Options options, Progress progress) {
    return solve(graph, options.threads(), Product.fastest(), progress);
  }

  static Solution solve(Graph graph, int threads, Product product, Progress progress) {
    Components components = new Components(graph);
    components.graphs().forEach(component -> check(component, threads));
    Algebraic run = new Algebraic(threads, product);
    double[] scores = components.scores(progress, run::scores);
    return new Solution(scores, Map.of("tile_products", run.tileProducts));
  }

  /** Counts every tile of one matrix, and of further lengths as many as the arcs could touch. */
  static double bytes(Graph graph, Lengths lengths, int threads) {
    double blocks = Adjacency.blocks(graph.size());
    double square = blocks * blocks;
    double tiles =
        Math.max(square, Math.min(graph.out().count(), square * lengths.distinct(graph.out())));
    return tiles * Tile.BYTES * (graph.directed() ? 2 : 1)
        + blocks * Product.SIDE * Slab.BYTES_PER_NODE * Math.min(threads, slabs(graph));
  }

  private static int slabs(Graph graph) {
    return (graph.size() + Product.WIDTH - 1) / Product.WIDTH;
  }

  private static void check(Graph component, int threads) {
    Lengths lengths = Lengths.of(component.out());
    if (!lengths.small()) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "--algorithm algebraic takes weights up to %d times their greatest common divisor,"
                  + " and this graph has one of %,d times: use --algorithm auto",
              Lengths.LIMIT,
              lengths.longest()));
    }
    Heap.require("algebraic", component.size(), bytes(component, lengths, threads));
  }

  private double[] scores(Graph graph, Progress progress) {
    int size = graph.size();
    Lengths lengths = Lengths.of(graph.out());
    Adjacency out = new Adjacency(graph.out(), lengths);
    Adjacency in = graph.directed() ? new Adjacency(graph.in(), lengths) : out;
    List<Slab> slabs =
        Tasks.run(threads, slabs(graph), progress, () -> new Slab(size, in, out, product));
    double[] scores = new double[size];
    for (Slab slab : slabs) {
      tileProducts += slab.tileProducts();
      for (int node = 0; node < size; node++) {
        scores[node] += graph.directed() ? slab.total(node) : slab.total(node) / 2;
      }
    }
    return scores;
  }
}
