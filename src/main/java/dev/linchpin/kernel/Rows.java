package dev.linchpin.kernel;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * Rows of one double a lane, and all the vector arithmetic on them.
 *
 * <p>Each row has path counts, and the sum of the shares that its children have handed up. A row is
 * 1, 2 or 4 vectors of the machine's preferred size. No vector leaves a method, or it would be
 * boxed. Only {@link Kernels} may decide that this class can be loaded.
 */
final class Rows {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > 8
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;

  /** Lanes per vector. */
  static final int STEP = SPECIES.length();

  /** The row for the counts of a visit that has none of its own. Its sums are always 0. */
  static final int SPARE = Levels.NO_ROW;

  private static final int BITS = (1 << STEP) - 1;

  // G1 puts a large array at the start of a region, and never moves it. After its 16-byte header
  // and this padding every vector then lies within one cache line.
  private static final int PADDING = 6;
  private static final int LARGE = 1 << 19;

  // The array holds: ones and zeros for each mask, the lanes' weights, the shares, counts, sums.
  private static final int WEIGHTS = PADDING + STEP * (BITS + 1);
  private static final int SHARES = WEIGHTS + 4 * STEP;
  private static final int COUNTS = SHARES + 8 * STEP;

  private double[] cells = new double[0];
  private int width;
  private int shift;
  private int sums;

  /** The lanes of the narrowest row that serves this many sources. */
  static int widthFor(int lanes) {
    return lanes <= STEP ? STEP : lanes <= 2 * STEP ? 2 * STEP : 4 * STEP;
  }

  /** Makes room for {@code count} rows, with the weights from {@code first} on in their lanes. */
  void reset(int count, double[] weights, int first, int lanes) {
    width = widthFor(lanes);
    shift = Integer.numberOfTrailingZeros(width);
    sums = COUNTS + (count + 1) * width;
    int size = sums + count * width;
    if (cells.length < size) {
      cells = new double[size < LARGE / 16 ? 2 * size : Math.max(LARGE, size + size / 4)];
      for (int i = 0; i < STEP * (BITS + 1); i++) {
        cells[PADDING + i] = (i / STEP) >> (i % STEP) & 1;
      }
    }
    Arrays.fill(cells, sums - width, size, 0);
    Arrays.fill(cells, WEIGHTS, SHARES, 0);
    System.arraycopy(weights, first, cells, WEIGHTS, lanes);
  }

  int width() {
    return width;
  }

  /** Gives a source its one path. */
  void start(int row, int lane) {
    int at = COUNTS + (row << shift);
    Arrays.fill(cells, at, at + width, 0);
    cells[at + lane] = 1;
  }

  /** Whether any count in the first rows is too large, or no number. */
  boolean overflowed(int count) {
    DoubleVector total = DoubleVector.zero(SPECIES);
    for (int at = COUNTS, end = COUNTS + count * width; at < end; at += STEP) {
      total = total.add(load(cells, at));
    }
    return !(total.reduceLanes(VectorOperators.ADD) <= Scalar.LARGEST_COUNT);
  }

  /** Sets a row's counts to the sum of its parents', in the lanes of the mask. */
  void gather(int row, int mask, int[] parents, int begin, int end) {
    int at = COUNTS + (row << shift);
    if (width == 4 * STEP) {
      gather4(cells, at, mask, parents, begin, end);
    } else if (width == 2 * STEP) {
      gather2(cells, at, mask, parents, begin, end);
    } else {
      gather1(cells, at, mask, parents, begin, end);
    }
  }

  private static void gather4(double[] c, int to, int mask, int[] parents, int begin, int end) {
    int at = COUNTS + parents[begin] * (4 * STEP);
    DoubleVector v0 = load(c, at);
    DoubleVector v1 = load(c, at + STEP);
    DoubleVector v2 = load(c, at + 2 * STEP);
    DoubleVector v3 = load(c, at + 3 * STEP);
    for (int i = begin + 1; i < end; i++) {
      at = COUNTS + parents[i] * (4 * STEP);
      v0 = v0.add(load(c, at));
      v1 = v1.add(load(c, at + STEP));
      v2 = v2.add(load(c, at + 2 * STEP));
      v3 = v3.add(load(c, at + 3 * STEP));
    }
    v0.mul(load(c, ones(mask, 0))).intoArray(c, to);
    v1.mul(load(c, ones(mask, 1))).intoArray(c, to + STEP);
    v2.mul(load(c, ones(mask, 2))).intoArray(c, to + 2 * STEP);
    v3.mul(load(c, ones(mask, 3))).intoArray(c, to + 3 * STEP);
  }

  private static void gather2(double[] c, int to, int mask, int[] parents, int begin, int end) {
    int at = COUNTS + parents[begin] * (2 * STEP);
    DoubleVector v0 = load(c, at);
    DoubleVector v1 = load(c, at + STEP);
    for (int i = begin + 1; i < end; i++) {
      at = COUNTS + parents[i] * (2 * STEP);
      v0 = v0.add(load(c, at));
      v1 = v1.add(load(c, at + STEP));
    }
    v0.mul(load(c, ones(mask, 0))).intoArray(c, to);
    v1.mul(load(c, ones(mask, 1))).intoArray(c, to + STEP);
  }

  private static void gather1(double[] c, int to, int mask, int[] parents, int begin, int end) {
    DoubleVector v = load(c, COUNTS + parents[begin] * STEP);
    for (int i = begin + 1; i < end; i++) {
      v = v.add(load(c, COUNTS + parents[i] * STEP));
    }
    v.mul(load(c, ones(mask, 0))).intoArray(c, to);
  }

  /** Sets the shares to a row's sums plus its weight as a target per path, in its own lanes. */
  void divide(int row, double target) {
    double[] c = cells;
    int at = row << shift;
    for (int k = 0; k < width; k += STEP) {
      DoubleVector counts = load(c, COUNTS + at + k);
      load(c, WEIGHTS + k)
          .mul(target)
          .div(counts)
          .add(load(c, sums + at + k))
          .blend(0, counts.eq(0))
          .intoArray(c, SHARES + k);
    }
  }

  /** As {@link #divide}, but each path carries the whole weight. */
  void spread(int row, int mask, double target) {
    double[] c = cells;
    int at = row << shift;
    for (int k = 0; k < width; k += STEP) {
      load(c, WEIGHTS + k)
          .mul(target)
          .add(load(c, sums + at + k))
          .mul(load(c, ones(mask, k / STEP)))
          .intoArray(c, SHARES + k);
    }
  }

  /** Adds the shares to the sums of each parent. */
  void scatter(int[] parents, int begin, int end) {
    if (width == 4 * STEP) {
      scatter4(cells, sums, parents, begin, end);
    } else if (width == 2 * STEP) {
      scatter2(cells, sums, parents, begin, end);
    } else {
      scatter1(cells, sums, parents, begin, end);
    }
  }

  private static void scatter4(double[] c, int sums, int[] parents, int begin, int end) {
    DoubleVector v0 = load(c, SHARES);
    DoubleVector v1 = load(c, SHARES + STEP);
    DoubleVector v2 = load(c, SHARES + 2 * STEP);
    DoubleVector v3 = load(c, SHARES + 3 * STEP);
    for (int i = begin; i < end; i++) {
      int at = sums + parents[i] * (4 * STEP);
      v0.add(load(c, at)).intoArray(c, at);
      v1.add(load(c, at + STEP)).intoArray(c, at + STEP);
      v2.add(load(c, at + 2 * STEP)).intoArray(c, at + 2 * STEP);
      v3.add(load(c, at + 3 * STEP)).intoArray(c, at + 3 * STEP);
    }
  }

  private static void scatter2(double[] c, int sums, int[] parents, int begin, int end) {
    DoubleVector v0 = load(c, SHARES);
    DoubleVector v1 = load(c, SHARES + STEP);
    for (int i = begin; i < end; i++) {
      int at = sums + parents[i] * (2 * STEP);
      v0.add(load(c, at)).intoArray(c, at);
      v1.add(load(c, at + STEP)).intoArray(c, at + STEP);
    }
  }

  private static void scatter1(double[] c, int sums, int[] parents, int begin, int end) {
    DoubleVector v = load(c, SHARES);
    for (int i = begin; i < end; i++) {
      int at = sums + parents[i] * STEP;
      v.add(load(c, at)).intoArray(c, at);
    }
  }

  /** A row's dependency, over all lanes. */
  double dependency(int row) {
    return dot(COUNTS + (row << shift), sums + (row << shift));
  }

  /** What flows from a parent's row to the visit whose shares are set. */
  double flow(int parent) {
    return dot(COUNTS + (parent << shift), SHARES);
  }

  /** The sum of the squares of each lane's dependency. */
  double squares(int row) {
    double[] c = cells;
    int at = row << shift;
    DoubleVector total = DoubleVector.zero(SPECIES);
    for (int k = 0; k < width; k += STEP) {
      DoubleVector each = load(c, COUNTS + at + k).mul(load(c, sums + at + k));
      total = total.add(each.mul(each));
    }
    return total.reduceLanes(VectorOperators.ADD);
  }

  private double dot(int a, int b) {
    double[] c = cells;
    DoubleVector total = load(c, a).mul(load(c, b));
    for (int k = STEP; k < width; k += STEP) {
      total = total.add(load(c, a + k).mul(load(c, b + k)));
    }
    return total.reduceLanes(VectorOperators.ADD);
  }

  private static int ones(int mask, int vector) {
    return PADDING + (mask >>> vector * STEP & BITS) * STEP;
  }

  private static DoubleVector load(double[] cells, int at) {
    return DoubleVector.fromArray(SPECIES, cells, at);
  }
}
