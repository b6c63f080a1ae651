package dev.linchpin.hubs;

import dev.linchpin.Progress;
import dev.linchpin.graph.Arcs;
import dev.linchpin.solver.Search;
import dev.linchpin.solver.Tasks;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Distances and path counts of all pairs, by Kintali's Algorithm 1.
 *
 * <p>Each run fills the rows of its hubs. The runs' hubs are slices of one random order, so each
 * slice is a uniform sample and no row is left out or computed twice.
 */
final class ForwardPass {
  private final Arcs arcs;
  private final int threads;
  private final int limit;
  private final Row[] rows;
  private int runs;
  private int extended;

  /** A pass whose searches stop after {@code limit} hops, unless that could hide a path. */
  ForwardPass(Arcs arcs, int threads, int limit) {
    this.arcs = arcs;
    this.threads = threads;
    this.limit = limit;
    rows = new Row[arcs.size()];
  }

  /** The usual limit. A path of so many hops misses every hub with probability about 1/n. */
  static int limit(int nodes) {
    return (int) Math.ceil(2 * Math.sqrt(nodes));
  }

  /** The most hubs in one run. */
  static int hubs(int nodes) {
    return (int) Math.ceil(Math.sqrt(nodes) * Math.log(nodes) / 2);
  }

  /** Every node's row. */
  Row[] run(Random random, Progress progress) {
    int size = rows.length;
    int[] order = IntArrays.shuffle(IntStream.range(0, size).toArray(), random);
    runs = (size + hubs(size) - 1) / hubs(size);
    for (long run = 0; run < runs; run++) {
      fill(Arrays.copyOfRange(order, (int) (run * size / runs), (int) ((run + 1) * size / runs)));
      progress.at((run + 1.0) / runs);
    }
    return rows;
  }

  /** How many samples of hubs were drawn. */
  int runs() {
    return runs;
  }

  /** How many searches had to go past the limit. */
  int extended() {
    return extended;
  }

  private void fill(int[] hubs) {
    Segments[] segments = new Segments[hubs.length];
    search(hubs, IntStream.range(0, hubs.length).toArray(), limit, segments);
    join(hubs, segments);
    int[] doubtful =
        IntStream.range(0, hubs.length)
            .filter(i -> segments[i].missesPaths(arcs, rows[hubs[i]].distances()))
            .toArray();
    // Longer searches only shorten distances, so they cast no doubt on the other searches.
    if (doubtful.length > 0) {
      extended += doubtful.length;
      search(hubs, doubtful, Integer.MAX_VALUE, segments);
      join(hubs, segments);
    }
  }

  private void search(int[] hubs, int[] chosen, int hops, Segments[] segments) {
    boolean[] marks = new boolean[rows.length];
    for (int hub : hubs) {
      marks[hub] = true;
    }
    Tasks.<IntConsumer>run(
        threads,
        chosen.length,
        Progress.NONE,
        () -> {
          Search search = new Search(arcs);
          return i -> segments[chosen[i]] = Segments.from(hubs[chosen[i]], marks, hops, search);
        });
  }

  private void join(int[] hubs, Segments[] segments) {
    IntConsumer task = i -> rows[hubs[i]] = Row.join(hubs[i], rows.length, hubs, segments);
    Tasks.run(threads, hubs.length, Progress.NONE, () -> task);
  }
}
