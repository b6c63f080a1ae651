package dev.linchpin.congest;

import dev.linchpin.Options;
import dev.linchpin.Progress;
import dev.linchpin.graph.Graph;
import dev.linchpin.graph.Solution;
import dev.linchpin.solver.Components;
import dev.linchpin.solver.Heap;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Betweenness as a network would compute its own, and what that would cost it.
 *
 * <p>Hua et al., "Nearly Optimal Distributed Algorithm for Computing Betweenness Centrality". At
 * most 6N + 4D rounds for a component of N nodes and diameter D. Simulating them takes O(Nm) time,
 * on one thread, and 21N² + Nm/4 bytes. Path counts cannot overflow.
 */
public final class Congest {
  /** Asking every node how far it is costs as much as a quiet round. */
  private static final int ROUNDS_PER_REPORT = 64;

  private final IntFunction<Format> formats;
  private long rounds;
  private long messages;
  private long largest;
  private long diameter;

  private Congest(IntFunction<Format> formats) {
    this.formats = formats;
  }

  /**
   * Every node's betweenness. Components run side by side, so {@code messages} is their sum, and
   * {@code rounds}, {@code max_message_bits} and {@code diameter} are the greatest of any.
   *
   * @throws IllegalArgumentException if the graph is directed or weighted, or too large
   */
  public static Solution solve(Graph graph, Options options, Progress progress) {
    if (graph.directed() || graph.weighted()) {
      throw new IllegalArgumentException(
          "--algorithm congest takes undirected, unweighted graphs: use --algorithm auto");
    }
    return solve(graph, Format::exact, progress);
  }

  /** The same, with the format for a component of each size given. */
  static Solution solve(Graph graph, IntFunction<Format> formats, Progress progress) {
    Components components = new Components(graph);
    components.graphs().forEach(part -> Heap.require("congest", part.size(), bytes(part)));
    Congest run = new Congest(formats);
    double[] scores = components.scores(progress, run::scores);
    Map<String, Long> counts = new TreeMap<>();
    counts.put("rounds", run.rounds);
    counts.put("messages", run.messages);
    counts.put("max_message_bits", run.largest);
    counts.put("diameter", run.diameter);
    return new Solution(scores, Collections.unmodifiableMap(counts));
  }

  /** Each node has a ledger and a flag per source, and a bit per source and port. */
  static double bytes(Graph graph) {
    double nodes = graph.size();
    return nodes * nodes * (Ledger.BYTES_PER_WAVE + 1)
        + graph.out().count() * (nodes / Byte.SIZE + Network.BYTES_PER_ARC);
  }

  /** The nodes of a connected graph, before the first round. */
  static List<Node> nodes(Graph graph, Format format) {
    return IntStream.range(0, graph.size())
        .mapToObj(id -> new Node(id, graph.out().degree(id), graph.size(), format))
        .toList();
  }

  private double[] scores(Graph graph, Progress progress) {
    int size = graph.size();
    List<Node> nodes = nodes(graph, formats.apply(size));
    Network network = new Network(graph.out(), Format.bandwidth(size));
    network.run(
        nodes,
        round -> {
          if (round % ROUNDS_PER_REPORT == 0) {
            progress.at(nodes.stream().mapToLong(Node::done).sum() / (2.0 * size * size));
          }
        });
    progress.at(1);
    rounds = Math.max(rounds, network.rounds());
    messages += network.messages();
    largest = Math.max(largest, network.largest());
    diameter = Math.max(diameter, nodes.get(0).diameter());
    return nodes.stream().mapToDouble(Node::score).toArray();
  }
}
