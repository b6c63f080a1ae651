package dev.linchpin.benchmarks.harness;

import dev.linchpin.Options;
import java.io.IOException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The benchmark's flags, and a cache of the data sets and times that several sections need. */
public final class BenchmarkContext {
  @Option(
      names = "--graphs",
      split = ",",
      paramLabel = "NAME",
      description = "Replaces each section's own graphs. Any of: ${COMPLETION-CANDIDATES}.")
  private List<PublicDataset> graphs = List.of();

  @Option(names = "--no-peers", description = "Leaves out igraph and the other peers.")
  private boolean noPeers;

  @Option(
      names = "--peer-limit",
      paramLabel = "SECONDS",
      description = "Skips any peer but igraph where it would take longer. Default: 90.")
  private double peerLimit = 90;

  @Option(
      names = "--nodes",
      paramLabel = "N",
      description =
          "The nodes of the large graph in pairs, island, whatif, questions and scale; replay has ten times as many. Default: 1000000.")
  private int largeGraphNodes = 1_000_000;

  @Option(
      names = "--smoke",
      description =
          "Tiny inputs and no warm-up: proves that a section works, and measures nothing.")
  private boolean smoke;

  private final Map<PublicDataset, LoadedDataset> loadedDatasets =
      new EnumMap<>(PublicDataset.class);
  private final Map<PublicDataset, Double> cachedFullSeconds = new EnumMap<>(PublicDataset.class);
  private final Map<List<Object>, Double> cachedPeerSeconds = new HashMap<>();

  /** The graphs named by {@code --graphs}, or else the section's defaults. */
  public List<PublicDataset> graphs(PublicDataset... defaults) {
    if (!graphs.isEmpty()) {
      return graphs;
    }
    return smoke ? List.of(PublicDataset.LESMIS) : List.of(defaults);
  }

  public int largeGraphNodes() {
    return largeGraphNodes;
  }

  public boolean smoke() {
    return smoke;
  }

  public boolean hasPeers() {
    return !noPeers;
  }

  /** The real size or count, or the tiny one under {@code --smoke}. */
  public int sizeOrSmoke(int real, int tiny) {
    return smoke ? tiny : real;
  }

  public LoadedDataset load(PublicDataset dataset) {
    return loadedDatasets.computeIfAbsent(dataset, LoadedDataset::load);
  }

  public EngineTimer timer(PublicDataset dataset, Options.Builder options) {
    return new EngineTimer(load(dataset), options.build(), smoke);
  }

  /** Linchpin's seconds for a full computation under the graph's own options. */
  public double fullSeconds(PublicDataset dataset) {
    return cachedFullSeconds.computeIfAbsent(dataset, d -> timer(d, d.options()).warmFullSeconds());
  }

  /**
   * A peer's seconds for a full computation; NaN under {@code --no-peers} or over {@code
   * --peer-limit}.
   */
  public double peerSeconds(PeerLibrary peer, PublicDataset dataset)
      throws IOException, InterruptedException {
    if (noPeers
        || !peer.serves(dataset)
        || (peer != PeerLibrary.IGRAPH
            && peerSeconds(PeerLibrary.IGRAPH, dataset) * peer.timeRelativeToIgraph > peerLimit)) {
      return Double.NaN;
    }
    List<Object> key = List.of(peer, dataset);
    Double seconds = cachedPeerSeconds.get(key);
    if (seconds == null) {
      seconds = peer.seconds(load(dataset));
      cachedPeerSeconds.put(key, seconds);
    }
    return seconds;
  }
}
