package dev.linchpin.benchmarks.faults;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A fault injector whose job is one {@code linchpin run} at a time. */
abstract class RunCommandFaultInjector implements FaultInjector {
  final TrialSeries series;
  private @Nullable RunUnderTrial run;

  RunCommandFaultInjector(TrialSeries series) {
    this.series = series;
  }

  @Override
  public final TrafficGenerator traffic() {
    return run().traffic();
  }

  @Override
  public void close() {
    if (run != null) {
      run.close();
    }
  }

  final RunUnderTrial run() {
    return Objects.requireNonNull(run);
  }

  /** Makes this the present job. An earlier one must have been closed. */
  final void setRun(RunUnderTrial newRun) {
    run = newRun;
  }

  /** Starts the stopped job again, and returns the {@link System#nanoTime} before that. */
  final long restart() throws Exception {
    long since = System.nanoTime();
    run().start();
    return since;
  }
}
