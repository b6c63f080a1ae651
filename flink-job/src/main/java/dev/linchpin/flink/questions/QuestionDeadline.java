package dev.linchpin.flink.questions;

import dev.linchpin.connectors.records.DashboardQuestion;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** When the job gives up on a question that it has just received. */
public final class QuestionDeadline {
  private static final Duration LONGEST = Duration.ofMinutes(10);

  private final long nanos;

  /** The job gives up a little before the dashboard does, so that its reason still arrives. */
  public QuestionDeadline(DashboardQuestion question) {
    long millis = Math.max(0, Math.min(question.timeout().toMillis(), LONGEST.toMillis()));
    nanos = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis) / 10 * 9;
  }

  public boolean hasPassed() {
    return System.nanoTime() - nanos >= 0;
  }
}
