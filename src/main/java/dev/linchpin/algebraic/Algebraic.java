package dev.linchpin.algebraic;

import dev.linchpin.Options;
import dev.linchpin.Progress;
import dev.linchpin.graph.Graph;
import dev.linchpin.graph.Solution;
import dev.linchpin.solver.Components;
import dev.linchpin.solver.Heap;
import dev.linchpin.solver.Tasks;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * Betweenness of all sources by products with the dense adjacency matrix, one per level and pass.
 *
 * <p>Kintali, "Betweenness Centrality: Algorithms and Lower Bounds", section 3. O(n³) time per
 * level and distinct length, and up to 16n² bytes, for a component of n nodes. Path counts cannot
 * overflow.
 */
public final class Algebraic {
  // Where the products overtake the sweeps on random graphs.
  private static final double DENSE = 0.2;
  private static final int FEWEST_NODES = 200;

  // A node with few neighbours or an arc of great length may mean many levels, each a product.
  private static final double LEAST_DEGREE = 0.05;
  private static final int LONGEST = 8;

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

  /** Whether the graph {@link #suits}, and is so dense that this is faster than sparse sweeps. */
  public static boolean beatsSweeps(Graph graph) {
    // Sparse graphs, which are most, are turned away in O(1).
    if (graph.size() < FEWEST_NODES || graph.out().count() < DENSE * graph.size() * graph.size()) {
      return false;
    }
    for (int node = 0; node < graph.size(); node++) {
      int degree = Math.max(graph.out().degree(node), graph.in().degree(node));
      if (degree > 0 && degree < LEAST_DEGREE * graph.size()) {
        return false;
      }
    }
    return Lengths.of(graph.out()).longest() <= LONGEST && suits(graph);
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

  /** D and Λ, the adjacency matrices, and for each thread a slab of sums and one of Δ. */
  static double bytes(Graph graph, Lengths lengths, int threads) {
    double blocks = Adjacency.blocks(graph.size());
    double tiles = Math.min(graph.out().count(), blocks * blocks * lengths.longest());
    double entries = blocks * Product.BLOCK;
    return entries * slabs(graph) * Slab.BYTES
        + tiles * Column.Tile.BYTES * (graph.directed() ? 2 : 1)
        + entries * 2 * Double.BYTES * Math.min(threads, slabs(graph));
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
    Slab[] slabs = new Slab[slabs(graph)];
    for (Forward pass :
        Tasks.run(
            threads,
            slabs.length,
            Tasks.part(progress, 0, 0.5),
            () -> new Forward(size, in, slabs, sums(size)))) {
      tileProducts += pass.sums.tileProducts();
    }
    double[] scores = new double[size];
    for (Backward pass :
        Tasks.run(
            threads,
            slabs.length,
            Tasks.part(progress, 0.5, 1),
            () ->
                new Backward(
                    out,
                    slabs,
                    sums(size),
                    new double[Adjacency.blocks(size) * Product.BLOCK],
                    new double[size]))) {
      tileProducts += pass.sums.tileProducts();
      for (int node = 0; node < size; node++) {
        scores[node] += graph.directed() ? pass.totals[node] : pass.totals[node] / 2;
      }
    }
    return scores;
  }

  private Sums sums(int size) {
    return new Sums(Adjacency.blocks(size), product);
  }

  /** One thread's part in filling D and Λ. */
  private record Forward(int size, Adjacency in, Slab[] slabs, Sums sums) implements IntConsumer {
    @Override
    public void accept(int slab) {
      slabs[slab] = new Slab(size, slab * Product.WIDTH);
      slabs[slab].countPaths(in, sums);
    }
  }

  /** One thread's part in summing the rows of Δ. */
  private record Backward(
      Adjacency out, Slab[] slabs, Sums sums, double[] dependencies, double[] totals)
      implements IntConsumer {
    @Override
    public void accept(int slab) {
      Arrays.fill(dependencies, 0);
      slabs[slab].sumDependencies(out, sums, dependencies);
      for (int node = 0; node < totals.length; node++) {
        for (int column = 0; column < Product.WIDTH; column++) {
          totals[node] += dependencies[node * Product.WIDTH + column];
        }
      }
    }
  }
}
