package dev.linchpin.flink.stage;

import java.util.concurrent.ScheduledFuture;
import org.apache.flink.util.function.ThrowingRunnable;
import org.jspecify.annotations.Nullable;

/** One graph's timer. Setting it for later is free, so it may ring early. */
final class Alarm {
  private final StageOperator operator;
  private final ThrowingRunnable<Exception> action;
  private @Nullable ScheduledFuture<?> timer;
  private long due = Long.MAX_VALUE;

  Alarm(StageOperator operator, ThrowingRunnable<Exception> action) {
    this.operator = operator;
    this.action = action;
  }

  /** Makes sure that it rings by this time; {@link Long#MAX_VALUE} asks for nothing. */
  void ringBy(long millis) {
    if (millis < due) {
      if (timer != null) {
        timer.cancel(false);
      }
      due = millis;
      timer = operator.at(millis, this::ring);
    }
  }

  private void ring() throws Exception {
    due = Long.MAX_VALUE;
    action.run();
  }
}
