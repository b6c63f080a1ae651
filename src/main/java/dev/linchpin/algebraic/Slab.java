package dev.linchpin.algebraic;

import static dev.linchpin.algebraic.Product.BLOCK;
import static dev.linchpin.algebraic.Product.SIDE;
import static dev.linchpin.algebraic.Product.WIDTH;

import dev.linchpin.solver.Counts;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * {@link Product#WIDTH} columns of the matrices D and Λ, where a row is a node and a column a
 * source. Columns of a product do not depend on each other, so threads share the work by slabs.
 *
 * <p>A product needs one scale, so counts in different bands go through it separately.
 */
final class Slab {
  /** The most memory for one pair. */
  static final int BYTES = Integer.BYTES + Counts.BYTES;

  /** 0 where there is no path, and for the source itself, which its count tells apart. */
  private final int[] distances;

  private final Counts counts;

  /** For each level, the blocks with an entry at that distance. */
  private final List<BitSet> levels = new ArrayList<>();

  /** For each block, how many of its entries are unreached. */
  private final int[] missing;

  private final BitSet incomplete = new BitSet();
  private int deepest;

  /** Level 0 for the sources from {@code first} on, in a graph of {@code size} nodes. */
  Slab(int size, int first) {
    int blocks = Adjacency.blocks(size);
    int sources = Math.min(WIDTH, size - first);
    distances = new int[blocks * BLOCK];
    counts = new Counts(blocks * BLOCK);
    missing = new int[blocks];
    for (int block = 0; block < blocks; block++) {
      missing[block] = sources * Math.min(SIDE, size - block * SIDE);
    }
    incomplete.set(0, blocks);
    levels.add(new BitSet());
    for (int column = 0; column < sources; column++) {
      counts.set((first + column) * WIDTH + column, 1, 0);
      reached((first + column) / SIDE, 0, 1);
    }
  }

  /** The forward pass: Λ(l) = the sum over lengths w of A(w) · Λ(l − w), where Λ is still 0. */
  void countPaths(Adjacency in, Sums sums) {
    for (int level = 1; level <= deepest + in.longest() && !incomplete.isEmpty(); level++) {
      levels.add(new BitSet());
      BitSet wanted = (BitSet) incomplete.clone();
      for (int band = counts.topBand(); band >= 0; band--) {
        for (int length = 1; length <= Math.min(level, in.longest()); length++) {
          sums.add(in, length, paths(level - length, band), levels.get(level - length), wanted);
        }
        storeCounts(sums, level, band);
      }
    }
  }

  /**
   * The backward pass: Δ(l) = Λ × the sum over lengths w of A(w) · ((1 + Δ) / Λ)(l + w), masked to
   * level l. It stops above level 0, since a source does not lie between itself and anything.
   *
   * @param dependencies zeros, which become this slab of Δ
   */
  void sumDependencies(Adjacency out, Sums sums, double[] dependencies) {
    for (int level = deepest - 1; level > 0; level--) {
      BitSet wanted = levels.get(level);
      for (int band = counts.topBand(); band >= 0 && !wanted.isEmpty(); band--) {
        for (int length = 1; length <= Math.min(deepest - level, out.longest()); length++) {
          Sums.Operand shares = shares(level + length, band, dependencies);
          sums.add(out, length, shares, levels.get(level + length), wanted);
        }
        storeDependencies(sums, level, band, dependencies);
      }
    }
  }

  private Sums.Operand paths(int level, int band) {
    return (block, entries) -> {
      int found = 0;
      for (int i = 0; i < BLOCK; i++) {
        int mask = mask(block * BLOCK + i, level, band);
        entries[i] = mask * counts.mantissa(block * BLOCK + i);
        found |= mask;
      }
      return found != 0;
    };
  }

  private Sums.Operand shares(int level, int band, double[] dependencies) {
    return (block, entries) -> {
      int found = 0;
      for (int i = 0, entry = block * BLOCK; i < BLOCK; i++, entry++) {
        int mask = mask(entry, level, band);
        entries[i] = mask * (1 + dependencies[entry]) / (counts.mantissa(entry) + (1 - mask));
        found |= mask;
      }
      return found != 0;
    };
  }

  /** 1 for an entry of this level and band, else 0. A branch here would be a coin toss. */
  private int mask(int entry, int level, int band) {
    return (((distances[entry] ^ level) | (counts.band(entry) ^ band)) - 1) >>> 31;
  }

  private void storeCounts(Sums sums, int level, int band) {
    sums.drain(
        (paths, block) -> {
          int found = 0;
          for (int i = 0, entry = block * BLOCK; i < BLOCK; i++, entry++) {
            if (paths[i] > 0 && (counts.mantissa(entry) == 0 || distances[entry] == level)) {
              found += distances[entry] == level ? 0 : 1;
              distances[entry] = level;
              counts.add(entry, paths[i], band);
            }
          }
          if (found > 0) {
            reached(block, level, found);
          }
        });
  }

  private void storeDependencies(Sums sums, int level, int band, double[] dependencies) {
    sums.drain(
        (shares, block) -> {
          for (int i = 0, entry = block * BLOCK; i < BLOCK; i++, entry++) {
            if (distances[entry] == level && shares[i] > 0) {
              dependencies[entry] +=
                  Counts.scale(counts.mantissa(entry) * shares[i], counts.band(entry) - band);
            }
          }
        });
  }

  private void reached(int block, int level, int entries) {
    levels.get(level).set(block);
    deepest = level;
    missing[block] -= entries;
    incomplete.set(block, missing[block] > 0);
  }
}
