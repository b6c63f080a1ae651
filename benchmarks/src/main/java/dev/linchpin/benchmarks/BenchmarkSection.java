package dev.linchpin.benchmarks;

import dev.linchpin.benchmarks.harness.BenchmarkContext;
import dev.linchpin.benchmarks.sections.AblationBenchmark;
import dev.linchpin.benchmarks.sections.BacklogDrainBenchmark;
import dev.linchpin.benchmarks.sections.CentralityMetricBenchmark;
import dev.linchpin.benchmarks.sections.ColdStartBenchmark;
import dev.linchpin.benchmarks.sections.EndToEndDelayBenchmark;
import dev.linchpin.benchmarks.sections.EngineSpeedBenchmark;
import dev.linchpin.benchmarks.sections.FewSourcesBenchmark;
import dev.linchpin.benchmarks.sections.FileReaderBenchmark;
import dev.linchpin.benchmarks.sections.HeapUseBenchmark;
import dev.linchpin.benchmarks.sections.IslandUpdateBenchmark;
import dev.linchpin.benchmarks.sections.LargeGraphBenchmark;
import dev.linchpin.benchmarks.sections.LiveQuestionsBenchmark;
import dev.linchpin.benchmarks.sections.MemoryBandwidthBenchmark;
import dev.linchpin.benchmarks.sections.PaperAlgorithmBenchmark;
import dev.linchpin.benchmarks.sections.SampledPairsBenchmark;
import dev.linchpin.benchmarks.sections.SamplingAccuracyBenchmark;
import dev.linchpin.benchmarks.sections.WhatIfBenchmark;
import dev.linchpin.benchmarks.sections.WorkerScalingBenchmark;
import java.util.Locale;

/** The parts of the benchmark, in the order in which they run by default. */
enum BenchmarkSection {
  SPEED(EngineSpeedBenchmark::fullAndUpdates),
  PEERS(EngineSpeedBenchmark::besidePeers),
  INSERTS(EngineSpeedBenchmark::insertsBesideNetworKit),
  COLD(ColdStartBenchmark::run),
  STREAMS(EngineSpeedBenchmark::realStreams),
  THREADS(EngineSpeedBenchmark::threads),
  BATCHES(EngineSpeedBenchmark::batchSizes),
  SOURCES(FewSourcesBenchmark::run),
  METRICS(CentralityMetricBenchmark::run),
  KERNELS(AblationBenchmark::kernels),
  TECHNIQUES(AblationBenchmark::techniques),
  BANDWIDTH(MemoryBandwidthBenchmark::run),
  PAPERS(PaperAlgorithmBenchmark::run),
  SAMPLING(SamplingAccuracyBenchmark::run),
  STATE(HeapUseBenchmark::boundedState),
  HEAP(HeapUseBenchmark::smallHeap),
  READERS(FileReaderBenchmark::run),
  DELAY(EndToEndDelayBenchmark::singleEvents),
  DEADLINE(EndToEndDelayBenchmark::underMaxDelay),
  WORKERS(WorkerScalingBenchmark::run),
  BACKLOG(BacklogDrainBenchmark::run),
  PAIRS(SampledPairsBenchmark::run),
  ISLAND(IslandUpdateBenchmark::run),
  WHATIF(WhatIfBenchmark::run),
  QUESTIONS(LiveQuestionsBenchmark::run),
  SCALE(LargeGraphBenchmark::throughJob),
  REPLAY(LargeGraphBenchmark::throughReplay);

  private interface SectionBody {
    void run(BenchmarkContext context) throws Exception;
  }

  private final SectionBody body;

  BenchmarkSection(SectionBody body) {
    this.body = body;
  }

  void run(BenchmarkContext context) throws Exception {
    body.run(context);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
