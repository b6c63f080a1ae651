package dev.linchpin.flink.operator;

import dev.linchpin.flink.message.StageMessage;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledFuture;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.StreamOperatorParameters;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.apache.flink.util.function.ThrowingConsumer;
import org.apache.flink.util.function.ThrowingRunnable;

/**
 * The base of the keeper, worker and reducer operators. It runs messages, timers and other threads'
 * actions on Flink's mailbox thread, so subclasses need locks only for what they share with
 * questions.
 */
public abstract class StageOperator extends AbstractStreamOperator<StageMessage>
    implements OneInputStreamOperator<StageMessage, StageMessage> {
  protected static final long TICK_MILLIS = 250;
  protected static final int TICKS_PER_SECOND = 4;

  private static final long serialVersionUID = 1L;

  protected final StageSettings stage;
  protected final transient MailboxExecutor mailbox;
  private transient long ticks;
  private transient boolean closed;

  protected StageOperator(StreamOperatorParameters<StageMessage> parameters, StageSettings stage) {
    super(parameters);
    this.stage = stage;
    mailbox = parameters.getMailboxExecutor();
  }

  protected abstract void process(StageMessage message) throws Exception;

  /** Calls {@code action} with a count from 0, now and every {@link #TICK_MILLIS}. */
  protected final void everyTick(ThrowingConsumer<Long, Exception> action) {
    getProcessingTimeService()
        .scheduleWithFixedDelay(time -> runGuarded(() -> action.accept(ticks++)), 0, TICK_MILLIS);
  }

  @Override
  public final void processElement(StreamRecord<StageMessage> element) throws Exception {
    runGuarded(() -> process(element.getValue()));
  }

  @Override
  public void close() throws Exception {
    closed = true;
    super.close();
  }

  protected final void emit(StageMessage message) {
    output.collect(new StreamRecord<>(message));
  }

  protected final void emit(OutputTag<StageMessage> tag, StageMessage message) {
    output.collect(tag, new StreamRecord<>(message));
  }

  /** Runs an action on the mailbox thread. Any thread may call this. */
  protected final void runInMailbox(ThrowingRunnable<Exception> action) {
    try {
      mailbox.execute(() -> runGuarded(action), "linchpin");
    } catch (RejectedExecutionException e) {
      LOG.debug("The task has ended, and whatever follows it starts from a checkpoint", e);
    }
  }

  /** Runs an action on the mailbox thread at a Unix time. The timer is not checkpointed. */
  final ScheduledFuture<?> scheduleAt(long millis, ThrowingRunnable<Exception> action) {
    return getProcessingTimeService().registerTimer(millis, time -> runGuarded(action));
  }

  /** The metric group {@code linchpin} of this operator. */
  protected final MetricGroup linchpinMetrics() {
    return getMetricGroup().addGroup("linchpin");
  }

  /**
   * Runs an action unless the operator is closed. Running out of heap ends the job without a
   * restart, which would only run out again.
   */
  protected final void runGuarded(ThrowingRunnable<Exception> action) throws Exception {
    try {
      if (!closed) {
        action.run();
      }
    } catch (OutOfMemoryError e) {
      throw FatalFailures.outOfMemory(stage);
    }
  }
}
