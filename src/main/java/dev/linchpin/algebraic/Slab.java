package dev.linchpin.algebraic;

import static dev.linchpin.algebraic.Product.BLOCK;
import static dev.linchpin.algebraic.Product.SIDE;
import static dev.linchpin.algebraic.Product.WIDTH;

import dev.linchpin.algebraic.Adjacency.Placed;
import dev.linchpin.solver.Counts;
import dev.linchpin.solver.Tasks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Takes {@link Product#WIDTH} columns of the matrices D, Λ and Δ through both passes, a slab after
 * another. A row is a node and a column a source; columns of a product do not depend on each other.
 *
 * <p>A product needs one scale, so counts in different bands go through it separately. Not
 * thread-safe.
 */
final class Slab implements IntConsumer {
  /** The memory for one node: D, Λ, Δ and the sums. */
  static final int BYTES_PER_NODE = WIDTH * (2 * Integer.BYTES + Counts.BYTES + 2 * Double.BYTES);

  private static final int UNREACHED = -1;

  private final int size;
  private final Adjacency in;
  private final Adjacency out;
  private final int[] distances;
  private final Counts counts;
  private final double[] dependencies;
  private final double[] operand = new double[BLOCK];
  private final Sums sums;
  private final double[] totals;

  /** For each level, the blocks with an entry at that distance. */
  private final List<BitSet> levels = new ArrayList<>();

  /** For each block, how many of its entries are unreached. */
  private final int[] missing;

  private final BitSet incomplete = new BitSet();

  Slab(int size, Adjacency in, Adjacency out, Product product) {
    int blocks = Adjacency.blocks(size);
    this.size = size;
    this.in = in;
    this.out = out;
    distances = new int[blocks * BLOCK];
    counts = new Counts(blocks * BLOCK);
    dependencies = new double[blocks * BLOCK];
    sums = new Sums(blocks, product);
    totals = new double[size];
    missing = new int[blocks];
  }

  @Override
  public void accept(int slab) {
    start(slab * WIDTH, Math.min(WIDTH, size - slab * WIDTH));
    int deepest = 0;
    for (int level = 1; level <= deepest + in.longest() && !incomplete.isEmpty(); level++) {
      countPaths(level);
      deepest = levels.get(level).isEmpty() ? deepest : level;
    }
    // Level 0 is the source, which is not between anything.
    for (int level = deepest - 1; level > 0; level--) {
      if (!levels.get(level).isEmpty()) {
        sumDependencies(level, deepest);
      }
    }
    for (int node = 0; node < size; node++) {
      for (int column = 0; column < WIDTH; column++) {
        totals[node] += dependencies[node * WIDTH + column];
      }
    }
  }

  /** The sum of a node's dependencies in all slabs so far. */
  double total(int node) {
    return totals[node];
  }

  long tileProducts() {
    return sums.tileProducts();
  }

  private void start(int first, int sources) {
    Arrays.fill(distances, UNREACHED);
    Arrays.fill(dependencies, 0);
    counts.clear();
    for (int block = 0; block < missing.length; block++) {
      missing[block] = sources * Math.min(SIDE, size - block * SIDE);
    }
    incomplete.set(0, missing.length);
    levels.clear();
    levels.add(new BitSet());
    for (int column = 0; column < sources; column++) {
      int entry = (first + column) * WIDTH + column;
      distances[entry] = 0;
      counts.set(entry, 1, 0);
      reached(entry / BLOCK, 0, 1);
    }
  }

  /** Λ(level) = the sum over lengths w of A(w) · Λ(level − w), masked by every earlier level. */
  private void countPaths(int level) {
    levels.add(new BitSet());
    BitSet wanted = (BitSet) incomplete.clone();
    for (int band = counts.topBand(); band >= 0; band--) {
      for (int length = 1; length <= Math.min(level, in.longest()); length++) {
        multiply(in, length, level - length, band, wanted, false);
      }
      int scale = band;
      sums.drain((paths, block) -> storeCounts(paths, block, level, scale));
    }
  }

  /** Δ(level) = Λ × the sum over lengths w of A(w) · ((1 + Δ) / Λ)(level + w), masked. */
  private void sumDependencies(int level, int deepest) {
    for (int band = counts.topBand(); band >= 0; band--) {
      for (int length = 1; length <= Math.min(deepest - level, out.longest()); length++) {
        multiply(out, length, level + length, band, levels.get(level), true);
      }
      int scale = band;
      sums.drain((shares, block) -> storeDependencies(shares, block, level, scale));
    }
  }

  private void multiply(
      Adjacency matrix, int length, int level, int band, BitSet wanted, boolean backward) {
    Tasks.checkInterrupt();
    BitSet blocks = levels.get(level);
    for (int block = blocks.nextSetBit(0); block >= 0; block = blocks.nextSetBit(block + 1)) {
      List<Placed> tiles = matrix.column(length, block);
      if (!tiles.isEmpty() && mask(block, level, band, backward)) {
        sums.add(tiles, operand, wanted);
      }
    }
  }

  /** Fills the operand from a block's entries of one level and band, and says if there are any. */
  private boolean mask(int block, int level, int band, boolean backward) {
    Arrays.fill(operand, 0);
    boolean any = false;
    for (int i = 0; i < BLOCK; i++) {
      int entry = block * BLOCK + i;
      if (distances[entry] == level && counts.band(entry) == band) {
        double paths = counts.mantissa(entry);
        operand[i] = backward ? (1 + dependencies[entry]) / paths : paths;
        any = true;
      }
    }
    return any;
  }

  private void storeCounts(double[] paths, int block, int level, int band) {
    int found = 0;
    for (int i = 0; i < BLOCK; i++) {
      int entry = block * BLOCK + i;
      if (paths[i] > 0 && (distances[entry] == UNREACHED || distances[entry] == level)) {
        found += distances[entry] == UNREACHED ? 1 : 0;
        distances[entry] = level;
        counts.add(entry, paths[i], band);
      }
    }
    if (found > 0) {
      reached(block, level, found);
    }
  }

  private void storeDependencies(double[] shares, int block, int level, int band) {
    for (int i = 0; i < BLOCK; i++) {
      int entry = block * BLOCK + i;
      if (distances[entry] == level && shares[i] > 0) {
        dependencies[entry] +=
            Counts.scale(counts.mantissa(entry) * shares[i], counts.band(entry) - band);
      }
    }
  }

  private void reached(int block, int level, int entries) {
    levels.get(level).set(block);
    missing[block] -= entries;
    incomplete.set(block, missing[block] > 0);
  }
}
