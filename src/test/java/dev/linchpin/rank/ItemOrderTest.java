package dev.linchpin.rank;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.testing.ReferenceModel;
import it.unimi.dsi.fastutil.ints.IntComparator;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class ItemOrderTest {
  private static final ScoreScale UNSCALED = new ScoreScale(1, 1, 0, Double.MAX_VALUE);
  private static final TieRule TIES = new TieRule(UNSCALED, 1e-6);

  @Test
  void topsAndRanksFollowTheNaiveOrderThroughChangesOfKeysAndNames() {
    for (int seed = 0; seed < 30; seed++) {
      Random random = new Random(seed);
      int levels = 1 + random.nextInt(20);
      int steps = 1 + random.nextInt(30);
      double[] keys = new double[900];
      long[] names = new long[keys.length];
      Arrays.fill(keys, TournamentTree.ABSENT);
      IntComparator byName = (a, b) -> Long.compare(names[a], names[b]);
      ItemOrder order = new ItemOrder(byName, () -> {});
      for (int epoch = 0; epoch < 60; epoch++) {
        int bound = 600 + 5 * epoch;
        // Scores sink as the epochs pass, so that the sorted list's chunks empty and split.
        int range = Math.max(1, levels - epoch / 3);
        for (int left = epoch == 0 ? 2000 : random.nextInt(36); left > 0; left--) {
          int item = random.nextInt(bound);
          names[item] = random.nextLong();
          if (random.nextInt(5) > 0) {
            keys[item] =
                random.nextInt(9) == 0
                    ? TournamentTree.ABSENT
                    : random.nextInt(range) + 3e-7 * random.nextInt(steps);
          }
          order.markChanged(item);
        }
        order.update(bound, item -> keys[item]);
        checkBorrower(order, keys.clone(), names.clone(), bound, random);
        int[] expected = naive(keys, byName);
        for (int count : new int[] {1, 2, 7, 24, 60, Integer.MAX_VALUE}) {
          assertArrayEquals(
              Arrays.copyOf(expected, Math.min(count, expected.length)),
              order.top(count, TIES),
              "seed " + seed);
        }
        for (int i = random.nextInt(40); epoch % 4 > 0 && i < expected.length; i += 40) {
          assertEquals(i + 1, order.rank(expected[i], TIES), "seed " + seed);
          ItemOrder unsorted = new ItemOrder(byName, () -> {});
          unsorted.borrowTreeOf(order);
          assertEquals(i + 1, unsorted.rankByCounting(expected[i], TIES), "seed " + seed);
        }
        assertEquals(
            Arrays.stream(keys).filter(key -> key > 0).sum(), order.tree().sumOfKeys(), 1e-9);
      }
    }
  }

  /** Changes keys and names in an order that borrows the tree, of which no trace may stay. */
  private static void checkBorrower(
      ItemOrder lender, double[] keys, long[] names, int bound, Random random) {
    IntComparator byName = (a, b) -> Long.compare(names[a], names[b]);
    ItemOrder borrower = new ItemOrder(byName, () -> {});
    borrower.borrowTreeOf(lender);
    for (int left = random.nextInt(60); left > 0; left--) {
      int item = random.nextInt(bound + 2);
      names[item] = random.nextLong();
      keys[item] = keys[random.nextInt(bound)];
      borrower.markChanged(item);
    }
    borrower.update(bound + 2, item -> keys[item]);
    assertArrayEquals(Arrays.copyOf(naive(keys, byName), 7), borrower.top(7, TIES));
    borrower.returnTree();
  }

  @Test
  void aChangeAmongVeryManyTiesReadsFewKeysAndNames() {
    int size = 200_000;
    double[] keys = new double[size];
    long[] reads = {0};
    ItemOrder order =
        new ItemOrder(
            (a, b) -> {
              reads[0]++;
              return Integer.compare(b, a);
            },
            () -> {});
    for (int epoch = 0; epoch < 5; epoch++) {
      reads[0] = 0;
      keys[epoch * 1000] = 1 + epoch;
      order.markChanged(epoch * 1000);
      order.update(
          size,
          item -> {
            reads[0]++;
            return keys[item];
          });
      assertEquals(size - 1, order.top(20, TIES)[epoch + 1]);
      assertEquals(size - 100_000 + epoch + 1, order.rank(100_000, TIES));
      assertTrue(epoch == 0 || reads[0] < 2000, reads[0] + " reads");
    }
  }

  @Test
  void aRankAtTheEndOfALongChainOfTiesCostsNoMoreThanASort() {
    int size = 20_000;
    long[] steps = {0};
    ItemOrder order = new ItemOrder(Integer::compare, () -> steps[0]++);
    order.update(size, item -> 1 + 0.7e-6 * item);
    assertEquals(size - 1, order.rankByCounting(0, TIES));
    assertTrue(steps[0] < 40L * size, steps[0] + " steps");
  }

  @Test
  void inverseLengthsDoNotAllTieWhenLengthsAreLarge() {
    double[] keys = {1e-8, 3e-8, 2e-8};
    ItemOrder order = new ItemOrder(Integer::compare, () -> {});
    order.update(keys.length, item -> keys[item]);
    assertArrayEquals(new int[] {1, 2, 0}, order.top(3, TieRule.forInverseLengths(UNSCALED, 3e-8)));
  }

  @Test
  void namesCompareAsTheirBytes() {
    List<String> names = List.of("", "10", "9", "a", "ab", "é", "\uFFFD", "😀", "😁", "😀a");
    for (String a : names) {
      for (String b : names) {
        assertEquals(
            Integer.signum(ReferenceModel.BY_BYTES.compare(a, b)),
            Integer.signum(TieRule.compareNames(a, b)));
      }
    }
  }

  private static int[] naive(double[] scores, IntComparator byName) {
    List<Integer> sorted =
        IntStream.range(0, scores.length)
            .filter(i -> scores[i] >= 0)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -scores[i]))
            .toList();
    int[] ties = new int[scores.length];
    double leader = scores[sorted.get(0)];
    for (int i = 1; i < sorted.size(); i++) {
      boolean apart = leader - scores[sorted.get(i)] > 1e-6;
      leader = apart ? scores[sorted.get(i)] : leader;
      ties[sorted.get(i)] = ties[sorted.get(i - 1)] + (apart ? 1 : 0);
    }
    return sorted.stream()
        .sorted(Comparator.<Integer>comparingInt(i -> ties[i]).thenComparing(byName))
        .mapToInt(i -> i)
        .toArray();
  }
}
