package dev.linchpin.benchmarks.faults;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;

/** Kills the embedded {@code run}, broker and all, and starts it again on its data folder. */
record RunFaults(Checkout checkout, Path folder, Random random, Report report) {
  /** A folder has only one first checkpoint, so each early death takes a new folder. */
  void run(int early, int later) throws Exception {
    for (int i = 0; report.times(Fault.RUN_EARLY) < early || report.times(Fault.RUN) < later; i++) {
      Checker.require(i < early + 5, "the first checkpoint keeps coming before the kill");
      RunProcess run = RunProcess.in(checkout, folder.resolve("folder-" + (i + 1)));
      live(run, report.times(Fault.RUN_EARLY) < early, i % 2 == 1, i == 0 ? later : 0);
    }
  }

  private void live(RunProcess run, boolean diesEarly, boolean whileStarting, int deaths)
      throws Exception {
    String rules = Files.writeString(run.folder().resolve("rules.yml"), Checker.RULES).toString();
    Child process =
        run.start("--rules", rules, "--checkpoint-interval", diesEarly ? "5m" : "200ms");
    try {
      if (diesEarly && whileStarting) {
        Patience.until("the broker's folder", () -> Files.exists(run.data().resolve("kafka")));
        Thread.sleep(random.nextInt(3_000));
        process.close();
      } else {
        process.await("Ready kafka=");
      }
      try (Traffic traffic = new Traffic(run.kafka(), random.nextLong())) {
        for (int death = diesEarly ? 0 : 1; death <= deaths; death++) {
          if (death == 1 && !diesEarly) {
            traffic.awaitProgress();
          }
          Thread.sleep(1_000 + random.nextInt(2_000));
          process.close();
          // Flink takes its first checkpoint at a random point of the interval.
          Fault fault = hasCheckpoint(run) ? Fault.RUN : Fault.RUN_EARLY;
          long since = System.nanoTime();
          process = run.start("--rules", rules);
          process.await("Ready kafka=");
          traffic.awaitProgress();
          report.recovered(fault, since);
        }
        traffic.finish();
      }
      report.add(Checker.check(run.kafka()));
    } finally {
      process.close();
    }
  }

  private static boolean hasCheckpoint(RunProcess run) throws IOException {
    try (Stream<Path> files = Files.walk(run.data())) {
      return files.anyMatch(file -> file.endsWith("_metadata"));
    }
  }
}
