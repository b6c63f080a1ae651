package dev.linchpin.benchmarks;

import dev.linchpin.Options;
import java.io.IOException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** What the sections share: the user's choices, and whatever is costly to measure twice. */
final class Bench {
  @Option(
      names = "--graphs",
      split = ",",
      paramLabel = "NAME",
      description = "Replaces each section's own graphs. Any of: ${COMPLETION-CANDIDATES}.")
  private List<Dataset> graphs = List.of();

  @Option(names = "--no-peers", description = "Leaves out igraph, graph-tool and JGraphT.")
  private boolean noPeers;

  @Option(
      names = "--peer-limit",
      paramLabel = "SECONDS",
      description = "Skips graph-tool and JGraphT where they would take longer. Default: 90.")
  private double peerLimit = 90;

  @Option(
      names = "--nodes",
      paramLabel = "N",
      description = "The larger graph of the section scale. Default: 1000000.")
  private int nodes = 1_000_000;

  @Option(
      names = "--backends",
      split = ",",
      paramLabel = "NAME",
      description = "The state backends of the section scale. Default: heap,rocksdb.")
  private List<String> backends = List.of("heap", "rocksdb");

  @Option(
      names = "--smoke",
      description =
          "Tiny inputs and no warm-up: proves that a section works, and measures nothing.")
  private boolean smoke;

  private final Map<Dataset, Network> networks = new EnumMap<>(Dataset.class);
  private final Map<Dataset, Double> fulls = new EnumMap<>(Dataset.class);
  private final Map<List<Object>, Double> peers = new HashMap<>();

  /** The graphs that the user named, or else a section's own. */
  List<Dataset> graphs(Dataset... own) {
    if (!graphs.isEmpty()) {
      return graphs;
    }
    return smoke ? List.of(Dataset.LESMIS) : List.of(own);
  }

  int nodes() {
    return nodes;
  }

  List<String> backends() {
    return backends;
  }

  boolean smoke() {
    return smoke;
  }

  boolean hasPeers() {
    return !noPeers;
  }

  /** A size or a count, cut down for a smoke run. */
  int size(int real, int tiny) {
    return smoke ? tiny : real;
  }

  Network network(Dataset dataset) {
    return networks.computeIfAbsent(dataset, Network::load);
  }

  Stopwatch stopwatch(Dataset dataset, Options.Builder options) {
    return new Stopwatch(network(dataset), options.build(), smoke);
  }

  /** Linchpin's seconds for a full computation under the graph's own options. */
  double full(Dataset dataset) {
    return fulls.computeIfAbsent(dataset, d -> stopwatch(d, d.options()).full());
  }

  /** A peer's seconds for a full computation, or NaN if it is left out. */
  double peer(Peer peer, Dataset dataset) throws IOException, InterruptedException {
    if (noPeers
        || (peer != Peer.IGRAPH && peer(Peer.IGRAPH, dataset) * peer.slowness > peerLimit)) {
      return Double.NaN;
    }
    List<Object> key = List.of(peer, dataset);
    Double seconds = peers.get(key);
    if (seconds == null) {
      seconds = peer.seconds(network(dataset));
      peers.put(key, seconds);
    }
    return seconds;
  }
}
