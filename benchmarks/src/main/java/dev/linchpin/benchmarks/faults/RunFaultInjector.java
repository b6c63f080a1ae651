package dev.linchpin.benchmarks.faults;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Kills and restarts {@code linchpin run}, with its embedded broker, on the same data folder. */
final class RunFaultInjector extends RunCommandFaultInjector {
  private static final int EARLY_KILL_ATTEMPTS = 5;
  private static final int MAX_RULE_RANK = 6;

  private int jobs;

  RunFaultInjector(TrialSeries series) {
    super(series);
  }

  @Override
  public void start() throws Exception {
    useNewDataFolder();
    run().start();
  }

  @Override
  public long inject(FaultKind fault) throws Exception {
    TopRankRule rule = traffic().rule();
    return switch (fault) {
      case RUN -> {
        traffic().awaitProgress();
        Thread.sleep(series.random().nextInt(1_000));
        run().kill();
        yield restart();
      }
      case RUN_EARLY -> {
        killBeforeFirstCheckpoint();
        yield restart();
      }
      case RULES_CHANGED -> {
        // Any rank from 1 to the highest, except the present one.
        int rank =
            (rule.rankAtMost() + series.random().nextInt(MAX_RULE_RANK - 1)) % MAX_RULE_RANK + 1;
        yield restartWith(new TopRankRule(rule.name(), rank));
      }
      case RULES_RENAMED -> restartWith(new TopRankRule(rule.name() + "-2", rule.rankAtMost()));
      default -> throw new IllegalArgumentException(fault + " needs another setup");
    };
  }

  /** The graphs stay quiet until the alerts are those of the new rule. */
  private long restartWith(TopRankRule rule) throws Exception {
    // Enough events for the graphs to have more inner nodes than any of the rules takes.
    traffic().pauseAfter(300);
    traffic().settle();
    run().stop();
    traffic().expectAlertsOf(rule);
    long since = restart();
    traffic().awaitRightOutput();
    return since;
  }

  /**
   * Flink takes its first checkpoint at a random point of the interval, which may come too soon.
   */
  private void killBeforeFirstCheckpoint() throws Exception {
    traffic().settle();
    for (int attempt = 0; attempt < EARLY_KILL_ATTEMPTS; attempt++) {
      useNewDataFolder();
      run().launch("5m");
      if (series.random().nextBoolean()) {
        BoundedWait.until("the broker's folder", () -> Files.exists(run().data().resolve("kafka")));
      } else {
        run().awaitReady();
        traffic().resume();
      }
      Thread.sleep(series.random().nextInt(3_000));
      run().kill();
      if (!hasCheckpoint()) {
        return;
      }
    }
    throw new IllegalStateException("the first checkpoint keeps coming before the kill");
  }

  private void useNewDataFolder() throws IOException {
    close();
    int port = ChildProcess.freePort();
    setRun(
        new RunUnderTrial(
            series, new JobTopics("127.0.0.1:" + port, ++jobs), "--kafka-port=" + port));
  }

  private boolean hasCheckpoint() throws IOException {
    try (Stream<Path> files = Files.walk(run().data())) {
      return files.anyMatch(file -> file.endsWith("_metadata"));
    }
  }
}
