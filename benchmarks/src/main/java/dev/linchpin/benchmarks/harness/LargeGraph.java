package dev.linchpin.benchmarks.harness;

import dev.linchpin.Event;
import dev.linchpin.Options;
import dev.linchpin.Sampling;
import dev.linchpin.graph.EdgeKey;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A graph that is too large to hold as events, which are therefore made on demand.
 *
 * @param title its name in a table
 * @param directed whether edges have a direction
 * @param nodes how many nodes it has; each is named by its number
 * @param ends the source and then the target of each edge
 * @param weights the weight of each edge, or empty
 */
public record LargeGraph(String title, boolean directed, int nodes, int[] ends, int[] weights) {
  private static final int EDGES_PER_NODE = 10;

  /**
   * A Barabási–Albert graph: it starts as a clique, and each later node links to ten others, chosen
   * in proportion to their degree.
   */
  public static LargeGraph powerLaw(int nodes) {
    int[] ends = new int[2 * EDGES_PER_NODE * nodes];
    int clique = 2 * EDGES_PER_NODE + 1;
    Random random = new Random(nodes);
    int filled = 0;
    for (int v = 1; v < nodes; v++) {
      // A random entry of ends is a node drawn in proportion to its degree.
      int known = filled;
      int[] targets =
          v < clique
              ? IntStream.range(0, v).toArray()
              : random.ints(0, known).map(i -> ends[i]).distinct().limit(EDGES_PER_NODE).toArray();
      for (int target : targets) {
        ends[filled++] = v;
        ends[filled++] = target;
      }
    }
    return new LargeGraph("power law", false, nodes, ends, new int[0]);
  }

  /** A file of {@code LINCHPIN_DATA}, without loops and repeated edges. */
  public static LargeGraph read(String title, String file, boolean directed) {
    Map<String, Integer> numbers = new HashMap<>();
    Set<Long> seen = new HashSet<>();
    IntArrayList ends = new IntArrayList();
    Path path = PublicDataset.find("data/" + file);
    for (Event event :
        LoadedDataset.readEvents(path, List.of(directed ? "--directed" : "--undirected"))) {
      if (event.target() != null && !event.target().equals(event.source())) {
        int u = numbers.computeIfAbsent(LoadedDataset.source(event), name -> numbers.size());
        int v = numbers.computeIfAbsent(event.target(), name -> numbers.size());
        if (seen.add(HashCommon.mix(EdgeKey.of(u, v, directed)))) {
          ends.add(u);
          ends.add(v);
        }
      }
    }
    return new LargeGraph(title, directed, numbers.size(), ends.toIntArray(), new int[0]);
  }

  /** The same with seeded whole weights from 100 to 2,000. */
  public LargeGraph withRandomWeights() {
    int[] drawn = new Random(5).ints(edgeCount(), 100, 2001).toArray();
    return new LargeGraph(title, directed, nodes, ends, drawn);
  }

  public boolean weighted() {
    return weights.length > 0;
  }

  public int edgeCount() {
    return ends.length / 2;
  }

  /** Sampled pairs of this graph, on one thread. */
  public Options pairOptions(int pairs) {
    return Options.builder()
        .directed(directed)
        .weighted(weighted())
        .sampling(Sampling.PAIRS)
        .samples(pairs)
        .threads(1)
        .build();
  }

  /** An insert for each edge. */
  public List<Event> edges() {
    return new AbstractList<>() {
      @Override
      public Event get(int edge) {
        Event insert = Event.insert(name(ends[2 * edge]), name(ends[2 * edge + 1]));
        return weighted() ? insert.withWeight(BigDecimal.valueOf(weights[edge])) : insert;
      }

      @Override
      public int size() {
        return edgeCount();
      }
    };
  }

  /** The inserts of distinct random edges, or of half of all if there are too few. */
  public List<Event> randomEdges(int count, long seed) {
    IntStream drawn = new Random(seed).ints(0, edgeCount()).distinct();
    return drawn.limit(Math.min(count, edgeCount() / 2)).mapToObj(edges()::get).toList();
  }

  /** So many events, which delete random edges and later insert them again. */
  public List<Event> churn(int events, long seed) {
    // The lag keeps a delete and its insert out of one epoch, where they would cancel.
    return LoadedDataset.deletesWithLateReinserts(randomEdges(events / 2, seed), events / 8);
  }

  /** Inserts from a random node to another, or to a new one, with the weights of random edges. */
  public List<Event> randomInserts(int count, long seed, boolean toNewNodes) {
    Random random = new Random(seed);
    return randomEdges(count, seed).stream()
        .map(
            edge ->
                edge.withEnds(
                    name(random.nextInt(nodes)),
                    toNewNodes ? "new" + random.nextLong() : name(random.nextInt(nodes))))
        .toList();
  }

  /** The seconds of one igraph single-source search. */
  public double igraphSearchSeconds() throws IOException, InterruptedException {
    return runPeer(PeerLibrary.PYTHON, "igraph-search", 0)[0];
  }

  /** At ten times this size, KADABRA had not finished after five minutes. */
  private static final int MAX_KADABRA_EDGES = 1_000_000;

  /**
   * The seconds in which NetworKit's KADABRA draws about so many paths, and how many it drew. It
   * runs under the interpreter that {@code CONDA_PYTHON} names, and takes neither weights nor
   * directions.
   */
  public double[] kadabra(int samples) throws IOException, InterruptedException {
    String python = PeerLibrary.CONDA_PYTHON;
    return python == null || weighted() || directed() || edgeCount() > MAX_KADABRA_EDGES
        ? new double[] {Double.NaN, Double.NaN}
        : runPeer(python, "kadabra", samples);
  }

  private double[] runPeer(String python, String task, int samples)
      throws IOException, InterruptedException {
    ByteBuffer triples = ByteBuffer.allocate(3 * Integer.BYTES * edgeCount());
    for (int edge = 0; edge < edgeCount(); edge++) {
      triples
          .putInt(ends[2 * edge])
          .putInt(ends[2 * edge + 1])
          .putInt(weighted() ? weights[edge] : 1);
    }
    Path file = Files.write(Files.createTempFile("linchpin-", ".edges"), triples.array());
    try {
      List<String> command =
          List.of(
              python,
              "-c",
              PeerLibrary.script("large_peer.py"),
              task,
              file.toString(),
              name(nodes),
              directed ? "directed" : "undirected",
              weighted() ? "weighted" : "unweighted",
              Integer.toString(samples));
      return Subprocesses.output(task + " (install it, or pass --no-peers)", command, "").stream()
          .mapToDouble(Double::parseDouble)
          .toArray();
    } finally {
      Files.delete(file);
    }
  }

  private static String name(int node) {
    return Integer.toString(node);
  }
}
