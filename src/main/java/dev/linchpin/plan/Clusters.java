package dev.linchpin.plan;

import dev.linchpin.graph.Graph;
import dev.linchpin.kernel.Kernel;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Orders sources so that those of a group have nearly the same distances to everything. They then
 * reach a node at few different levels, and the lane kernel pays per level.
 *
 * <p>A source's profile is its distances to a few landmarks, which one wave finds. The sources are
 * halved again and again, across the direction in which their profiles differ most. Java's
 * arithmetic is the same everywhere, so every worker finds the same order.
 */
final class Clusters {
  /** With fewer sources the wave costs more than it saves. */
  static final int FEWEST_SOURCES = 4 * Kernel.GROUP;

  private static final int MOST_LANDMARKS = 48;
  private static final int POLLED = 32;
  private static final int ROUNDS = 2;

  private final int landmarks;
  private final float[] profiles;

  /** Each source's index in the low half, below the key by which it was last sorted. */
  private final long[] keys;

  private Clusters(int sources) {
    landmarks = Math.min(MOST_LANDMARKS, sources / 8);
    profiles = new float[sources * landmarks];
    keys = new long[sources];
    Arrays.setAll(keys, i -> i);
  }

  static int[] order(Graph graph, int from, int to, IntArrayList sources) {
    Clusters clusters = new Clusters(sources.size());
    clusters.measure(graph, from, to, sources);
    clusters.halve(0, sources.size());
    clusters.outermostFirst();
    return Arrays.stream(clusters.keys).mapToInt(key -> sources.getInt((int) key)).toArray();
  }

  private void measure(Graph graph, int from, int to, IntArrayList sources) {
    int[] indices = new int[to - from];
    Arrays.fill(indices, -1);
    for (int i = 0; i < sources.size(); i++) {
      indices[sources.getInt(i) - from] = i;
    }
    Wave wave = new Wave(graph.reversed(), from, to);
    for (int lane = 0; lane < landmarks; lane++) {
      wave.start(from + (int) ((2L * lane + 1) * (to - from) / (2 * landmarks)), 1L << lane);
    }
    for (int hops = 0; wave.count() > 0; hops++, wave.advance()) {
      for (int i = 0; i < wave.count(); i++) {
        int index = indices[wave.node(i) - from];
        for (long lanes = index < 0 ? 0 : wave.lanes(i); lanes != 0; lanes &= lanes - 1) {
          profiles[index * landmarks + Long.numberOfTrailingZeros(lanes)] = hops;
        }
      }
    }
  }

  /** Later groups then have only central targets left, and their searches end early. */
  private void outermostFirst() {
    int groups = keys.length / Kernel.GROUP;
    float[] remoteness = new float[groups];
    for (int i = 0; i < groups * Kernel.GROUP; i++) {
      for (int k = 0; k < landmarks; k++) {
        remoteness[i / Kernel.GROUP] += profiles[(int) keys[i] * landmarks + k];
      }
    }
    int[] order = IntStream.range(0, groups).toArray();
    IntArrays.stableSort(order, (a, b) -> Float.compare(remoteness[b], remoteness[a]));
    long[] old = keys.clone();
    for (int i = 0; i < groups; i++) {
      System.arraycopy(old, order[i] * Kernel.GROUP, keys, i * Kernel.GROUP, Kernel.GROUP);
    }
  }

  private void halve(int begin, int end) {
    if (end - begin <= Kernel.GROUP) {
      return;
    }
    float[] direction = widest(begin, end);
    for (int i = begin; i < end; i++) {
      int bits = Float.floatToRawIntBits(dot(profiles, (int) keys[i] * landmarks, direction));
      keys[i] = (long) (bits ^ (bits >> 31 >>> 1)) << 32 | (int) keys[i];
    }
    Arrays.sort(keys, begin, end);
    int middle = begin + (end - begin + Kernel.GROUP - 1) / Kernel.GROUP / 2 * Kernel.GROUP;
    halve(begin, middle);
    halve(middle, end);
  }

  /** About the first principal component, by power iteration on some of the profiles. */
  private float[] widest(int begin, int end) {
    float[] polled = new float[POLLED * landmarks];
    float[] mean = new float[landmarks];
    for (int i = 0; i < POLLED; i++) {
      int index = (int) keys[begin + (int) ((long) i * (end - begin) / POLLED)];
      System.arraycopy(profiles, index * landmarks, polled, i * landmarks, landmarks);
      addTo(mean, polled, i * landmarks, 1f / POLLED);
    }
    float[] direction = new float[landmarks];
    for (int i = 0; i < POLLED; i++) {
      for (int k = 0; k < landmarks; k++) {
        polled[i * landmarks + k] -= mean[k];
      }
    }
    addTo(direction, polled, 0, 1);
    addTo(direction, polled, (POLLED - 1) * landmarks, -0.5f);
    for (int round = 0; round < ROUNDS; round++) {
      float length = 1e-9f + (float) Math.sqrt(dot(direction, 0, direction));
      float[] next = new float[landmarks];
      for (int i = 0; i < POLLED; i++) {
        addTo(next, polled, i * landmarks, dot(polled, i * landmarks, direction) / length);
      }
      direction = next;
    }
    return direction;
  }

  private static void addTo(float[] sum, float[] rows, int at, float factor) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] += factor * rows[at + k];
    }
  }

  private static float dot(float[] rows, int at, float[] direction) {
    float sum = 0;
    for (int k = 0; k < direction.length; k++) {
      sum += rows[at + k] * direction[k];
    }
    return sum;
  }
}
