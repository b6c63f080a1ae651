package dev.linchpin.benchmarks;

import dev.linchpin.benchmarks.papers.Papers;
import java.util.Locale;

/** The parts of the benchmark, in the order in which they run by default. */
enum Section {
  SPEED(Speed::fullAndUpdates),
  PEERS(Speed::besidePeers),
  STREAMS(Speed::realStreams),
  THREADS(Speed::threads),
  BATCHES(Speed::batchSizes),
  METRICS(Metrics::run),
  KERNELS(Variants::kernels),
  TECHNIQUES(Variants::techniques),
  BANDWIDTH(Bandwidth::run),
  PAPERS(Section::papers),
  SAMPLING(Accuracy::run),
  STATE(Memory::boundedState),
  HEAP(Memory::smallHeap),
  DELAY(Delays::singleEvents),
  DEADLINE(Delays::underMaxDelay),
  WORKERS(Workers::run),
  BACKLOG(Backlog::run),
  SCALE(Scale::run);

  private interface Body {
    void run(Bench bench) throws Exception;
  }

  private final Body body;

  Section(Body body) {
    this.body = body;
  }

  private static void papers(Bench bench) throws Exception {
    Network network = bench.network(Dataset.COLLEGE);
    Papers.run(network.dataset().title(), network.edges(), network.expected(), bench.smoke());
  }

  void run(Bench bench) throws Exception {
    body.run(bench);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
