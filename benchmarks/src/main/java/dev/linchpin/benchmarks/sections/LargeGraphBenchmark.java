package dev.linchpin.benchmarks.sections;

import static dev.linchpin.benchmarks.harness.MarkdownTable.megabytes;
import static dev.linchpin.benchmarks.harness.MarkdownTable.time;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.Event;
import dev.linchpin.Ranking;
import dev.linchpin.benchmarks.harness.BenchmarkContext;
import dev.linchpin.benchmarks.harness.BenchmarkedJob;
import dev.linchpin.benchmarks.harness.CheckpointStats;
import dev.linchpin.benchmarks.harness.EngineTimer;
import dev.linchpin.benchmarks.harness.LargeGraph;
import dev.linchpin.benchmarks.harness.MarkdownTable;
import dev.linchpin.benchmarks.harness.MeasuredDurations;
import dev.linchpin.benchmarks.harness.RankingArrivals;
import dev.linchpin.benchmarks.harness.ResultChecks;
import dev.linchpin.benchmarks.harness.Subprocesses;
import dev.linchpin.cli.Main;
import dev.linchpin.connectors.records.EventJson;
import dev.linchpin.connectors.records.RankingJson;
import java.io.IOException;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.util.FileUtils;

/** Runs {@code --sampling pairs} on large power-law graphs as users do: in a limited heap. */
public final class LargeGraphBenchmark {
  private static final String JOB_HEAP = "3g";
  private static final String REPLAY_HEAP = "16g";

  /** Events a second. The first is measured longest, and the job must sustain it. */
  private static final List<Integer> RATES = List.of(100, 1000, 10_000, 30_000);

  private LargeGraphBenchmark() {}

  /** Loads the graph through {@code run}, and then sends events at rising rates. */
  public static void throughJob(BenchmarkContext context) throws IOException, InterruptedException {
    LargeGraph graph = LargeGraph.powerLaw(context.sizeOrSmoke(context.largeGraphNodes(), 2000));
    int pairs = context.sizeOrSmoke(100_000, 500);
    double search = context.hasPeers() ? graph.igraphSearchSeconds() : Double.NaN;
    Ranking expected = EngineTimer.rankFromScratch(graph.pairOptions(pairs), graph.edges());
    System.gc();
    List<Object[]> jobRows = new ArrayList<>();
    MarkdownTable delays =
        new MarkdownTable(
            "%,d edges through `run` in a heap of %s, to an uncommitted reader. One igraph search takes %s."
                .formatted(graph.edgeCount(), JOB_HEAP, time(search)),
            "Workers",
            "Events a second",
            "p50",
            "p99",
            "Longest",
            "p50 in searches",
            "Rankings a second");
    for (int workers = 1; workers <= 2; workers++) {
      int port = freePort();
      List<String> flags =
          List.of(
              "--sampling=pairs",
              "--samples=" + pairs,
              "--parallelism=" + workers,
              "--flink-ui-port=" + port);
      try (BenchmarkedJob job = new BenchmarkedJob(JOB_HEAP, flags);
          RankingArrivals committed = job.committedArrivals()) {
        // Flink counts as failed the checkpoints that fall due while the job is still starting.
        job.sendAndAwaitRanking(List.of(Event.clear()));
        committed.awaitRankingOf(1);
        CheckpointStats before = CheckpointStats.read(port);
        long start = System.nanoTime();
        ResultChecks.checkSameTop(expected, job.sendAndAwaitRanking(graph.edges()).ranking());
        double loading = MeasuredDurations.secondsSince(start);
        for (Event event : graph.churn(context.sizeOrSmoke(3000, 4), 1)) {
          job.sendAndAwaitRanking(List.of(event));
        }
        for (int rate : context.smoke() ? RATES.subList(0, 1) : RATES) {
          int seconds = context.sizeOrSmoke(rate == RATES.get(0) ? 20 : 8, 1);
          long sentBefore = job.sentEvents();
          int rankingsBefore = job.arrivals().rankings().size();
          long[] sent = job.sendAtRate(graph.churn(rate * seconds, rate), rate);
          MeasuredDurations delay = job.arrivals().delays(sentBefore, sent);
          ResultChecks.checkSameTop(
              expected, job.arrivals().awaitRankingOf(job.sentEvents()).ranking());
          delays.row(
              workers,
              rate,
              time(delay.median()),
              time(delay.quantile(0.99)),
              time(delay.quantile(1)),
              delay.median() / search,
              (job.arrivals().rankings().size() - rankingsBefore) / (double) seconds);
        }
        // This ranking is committed only when a checkpoint of the whole graph has completed.
        ResultChecks.checkSameTop(expected, committed.awaitRankingOf(job.sentEvents()).ranking());
        CheckpointStats after = CheckpointStats.read(port);
        jobRows.add(
            new Object[] {
              workers,
              time(loading),
              megabytes(job.peakBytes()),
              after.completed() - before.completed(),
              after.failed() - before.failed(),
              time(after.longestSeconds()),
              time(after.lastSeconds()),
              megabytes(after.lastWrittenBytes()),
              megabytes(after.stateBytes())
            });
      }
    }
    MarkdownTable jobs =
        new MarkdownTable(
            "Loading runs from the first send to the ranking of all edges. Peak memory is the whole process, broker included.",
            "Workers",
            "Loading",
            "Peak memory",
            "Checkpoints",
            "Failed",
            "Longest",
            "Last",
            "Last wrote",
            "State size");
    jobRows.forEach(jobs::row);
  }

  /** Replays single events over a graph ten times as large, which is loaded from a file. */
  public static void throughReplay(BenchmarkContext context)
      throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("linchpin-benchmark-");
    try {
      Path initial = folder.resolve("initial.txt");
      Path events = folder.resolve("events.jsonl");
      int nodes = context.sizeOrSmoke(10 * context.largeGraphNodes(), 2000);
      writeFiles(LargeGraph.powerLaw(nodes), initial, events, context.sizeOrSmoke(2000, 4));
      System.gc();
      List<String> arguments =
          List.of(
              "replay",
              events.toString(),
              "--initial=" + initial,
              "--sampling=pairs",
              "--batch=1",
              "--output=json");
      long start = System.nanoTime();
      List<String> lines =
          Subprocesses.output(
              "replay",
              Subprocesses.java(List.of("-Xmx" + REPLAY_HEAP), Main.class, arguments),
              "");
      double whole = MeasuredDurations.secondsSince(start);
      List<Ranking> rankings =
          lines.stream().map(line -> RankingJson.read(line.getBytes(UTF_8))).toList();
      Ranking first = rankings.get(0);
      ResultChecks.require(rankings.get(1).edges() == first.edges() - 1, "a delete had no effect");
      ResultChecks.checkSameTop(first, rankings.get(rankings.size() - 1));
      MeasuredDurations updates = new MeasuredDurations();
      rankings.stream().skip(1).forEach(ranking -> updates.add(ranking.work().millis() / 1000));
      double firstSeconds = first.work().millis() / 1000;
      new MarkdownTable(
              "`replay` on all cores in a heap of %s, from a cold JVM. The load is all but the epochs."
                  .formatted(REPLAY_HEAP),
              "Nodes",
              "Edges",
              "Load",
              "First ranking",
              "Update",
              "Median")
          .row(
              first.nodes(),
              first.edges(),
              time(whole - firstSeconds - updates.sum()),
              time(firstSeconds),
              time(updates.mean()),
              time(updates.median()));
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }

  private static void writeFiles(LargeGraph graph, Path initial, Path events, int updates)
      throws IOException {
    try (Writer out = Files.newBufferedWriter(initial)) {
      for (int edge = 0; edge < graph.edgeCount(); edge++) {
        out.write(graph.ends()[2 * edge] + " " + graph.ends()[2 * edge + 1] + "\n");
      }
    }
    Files.write(
        events,
        graph.churn(updates, 1).stream()
            .map(event -> new String(EventJson.write(event), UTF_8))
            .toList());
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
