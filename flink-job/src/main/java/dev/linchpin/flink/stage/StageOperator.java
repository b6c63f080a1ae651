package dev.linchpin.flink.stage;

import dev.linchpin.flink.message.Message;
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

/** What the three operators share: timers, and a way onto the mailbox thread. */
abstract class StageOperator extends AbstractStreamOperator<Message>
    implements OneInputStreamOperator<Message, Message> {
  static final long TICK_MILLIS = 250;
  static final int TICKS_PER_SECOND = 4;

  private static final long serialVersionUID = 1L;

  final transient MailboxExecutor mailbox;
  private transient long ticks;
  private transient boolean closed;

  StageOperator(StreamOperatorParameters<Message> parameters) {
    super(parameters);
    mailbox = parameters.getMailboxExecutor();
  }

  abstract void process(Message message) throws Exception;

  /** Calls {@code action} with a count from 0, now and every {@link #TICK_MILLIS}. */
  final void everyTick(ThrowingConsumer<Long, Exception> action) {
    getProcessingTimeService()
        .scheduleWithFixedDelay(time -> run(() -> action.accept(ticks++)), 0, TICK_MILLIS);
  }

  @Override
  public final void processElement(StreamRecord<Message> element) throws Exception {
    run(() -> process(element.getValue()));
  }

  @Override
  public void close() throws Exception {
    closed = true;
    super.close();
  }

  final void emit(Message message) {
    output.collect(new StreamRecord<>(message));
  }

  final void emit(OutputTag<Message> tag, Message message) {
    output.collect(tag, new StreamRecord<>(message));
  }

  /** Runs an action on the mailbox thread. Any thread may call this. */
  final void hand(ThrowingRunnable<Exception> action) {
    try {
      mailbox.execute(() -> run(action), "linchpin");
    } catch (RejectedExecutionException e) {
      LOG.debug("The task has ended, and whatever follows it starts from a checkpoint", e);
    }
  }

  /** Runs an action on the mailbox thread at a time. It is not checkpointed. */
  final ScheduledFuture<?> at(long millis, ThrowingRunnable<Exception> action) {
    return getProcessingTimeService().registerTimer(millis, time -> run(action));
  }

  /** The group of our metrics. */
  final MetricGroup linchpinMetrics() {
    return getMetricGroup().addGroup("linchpin");
  }

  /** Runs an action, and ends the job for good if the heap is too small for it. */
  final void run(ThrowingRunnable<Exception> action) throws Exception {
    try {
      if (!closed) {
        action.run();
      }
    } catch (OutOfMemoryError e) {
      throw Fatal.outOfMemory();
    }
  }
}
