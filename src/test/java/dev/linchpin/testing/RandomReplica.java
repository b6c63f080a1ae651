package dev.linchpin.testing;

import dev.linchpin.graph.CsrGraph;
import dev.linchpin.graph.EdgeEdits;
import dev.linchpin.graph.EdgeKey;
import dev.linchpin.graph.GraphReplica;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Random;
import java.util.stream.IntStream;

/** A seeded sparse graph in a replica, whose edges come and go. It is close to falling apart. */
public final class RandomReplica {
  public final GraphReplica replica;
  private final Random random;
  private final int size;
  private final boolean directed;
  private final int wantedEdges;
  private final LongArrayList edges = new LongArrayList();

  public RandomReplica(Random random, int size, boolean directed) {
    this.random = random;
    this.size = size;
    this.directed = directed;
    wantedEdges = (int) (size * (directed ? 2 : 1) * (0.6 + random.nextDouble()));
    replica = new GraphReplica(CsrGraph.empty(directed, false, false));
    int[] nodes = IntStream.range(0, size).toArray();
    String[] names = IntStream.of(nodes).mapToObj(Integer::toString).toArray(String[]::new);
    replica.edit(size, new EdgeEdits(), nodes, names);
    while (edges.size() < wantedEdges) {
      change(10);
    }
  }

  /** Inserts or deletes up to so many edges in one edit. */
  public void change(int count) {
    EdgeEdits edits = new EdgeEdits();
    LongSet edited = new LongOpenHashSet();
    for (int i = 0; i < count; i++) {
      int source = random.nextInt(size);
      // Most edges are short, which gives long chains and many bridges.
      int target =
          Math.floorMod(source + random.nextInt(random.nextInt(8) == 0 ? size : 7) - 3, size);
      boolean delete =
          random.nextInt(10) < (edges.size() < wantedEdges ? 2 : 7) && !edges.isEmpty();
      long edge =
          delete
              ? edges.getLong(random.nextInt(edges.size()))
              : EdgeKey.of(source, target, directed);
      if (EdgeKey.source(edge) != EdgeKey.target(edge) && edited.add(edge)) {
        int length = edges.rem(edge) ? 0 : 1;
        if (length > 0) {
          edges.add(edge);
        }
        edits.add(EdgeKey.source(edge), EdgeKey.target(edge), length, length);
      }
    }
    replica.edit(size, edits, new int[0], new String[0]);
  }
}
