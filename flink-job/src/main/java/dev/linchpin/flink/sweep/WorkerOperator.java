package dev.linchpin.flink.sweep;

import dev.linchpin.epoch.Epoch;
import dev.linchpin.epoch.EpochCodec;
import dev.linchpin.flink.message.ChunkAssembler;
import dev.linchpin.flink.message.PayloadChunk;
import dev.linchpin.flink.message.ShardProgress;
import dev.linchpin.flink.message.StageMessage;
import dev.linchpin.flink.message.WhatIfCancellation;
import dev.linchpin.flink.operator.FatalFailures;
import dev.linchpin.flink.operator.QuestionThreads;
import dev.linchpin.flink.operator.StageOperator;
import dev.linchpin.flink.operator.StageSettings;
import dev.linchpin.flink.operator.UserNotes;
import dev.linchpin.option.OptionException;
import dev.linchpin.sweep.VectorSupport;
import dev.linchpin.worker.EpochWorker;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.streaming.api.operators.StreamOperatorParameters;
import org.apache.flink.util.ExceptionUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Plans each epoch and sweeps one shard of it, then sends the result to the reducer.
 *
 * <p>The work runs on a thread pool, so that checkpoints complete during long epochs. The operator
 * has no checkpointed state: after a restore, each keeper sends its whole graphs again.
 *
 * <p>The pool grows by one thread for each computation that has run longer than a tick. Slow graphs
 * therefore cannot starve quick ones, while thousands of quick ones share a few threads.
 */
public final class WorkerOperator extends StageOperator {
  private static final long serialVersionUID = 1L;
  private static final Logger LOG = LoggerFactory.getLogger(WorkerOperator.class);
  private static final int BASE_THREADS = 4;
  private static final int MAX_THREADS = 256;

  private final transient ChunkAssembler assembler = new ChunkAssembler();
  private final transient Map<ShardKey, ShardQueue> queues = new HashMap<>();
  private final transient Set<ShardQueue> busy = new HashSet<>();
  private final transient ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          BASE_THREADS,
          MAX_THREADS,
          1,
          TimeUnit.MINUTES,
          new LinkedBlockingQueue<>(),
          WorkerOperator::newDaemonThread);

  public WorkerOperator(StreamOperatorParameters<StageMessage> parameters, StageSettings stage) {
    super(parameters, stage);
  }

  private static Thread newDaemonThread(Runnable work) {
    Thread thread = new Thread(work, "linchpin-worker");
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public void open() throws Exception {
    LOG.info("Computing on the {}", VectorSupport.describe());
    linchpinMetrics().gauge("computing", (Gauge<Integer>) threads::getActiveCount);
    everyTick(count -> tick(System.currentTimeMillis()));
  }

  @Override
  protected void process(StageMessage message) {
    if (message instanceof WhatIfCancellation cancellation) {
      ShardQueue queue = queues.get(new ShardKey(cancellation.graph(), cancellation.shard()));
      if (queue != null) {
        queue.cancelLastIfAllowed();
      }
      return;
    }
    PayloadChunk chunk = (PayloadChunk) message;
    byte[] payload = assembler.add(chunk);
    if (payload != null) {
      ShardQueue queue =
          queues.computeIfAbsent(new ShardKey(chunk.graph(), chunk.shard()), ShardQueue::new);
      queue.cancelLastIfAllowed();
      queue.epochs.add(EpochCodec.decodeEpoch(payload));
      if (busy.add(queue)) {
        queue.start();
      }
    }
  }

  /** Reports the progress of slow computations, and sizes the pool to make up for them. */
  private void tick(long now) {
    int slow = 0;
    for (ShardQueue queue : busy) {
      if (now - queue.startedMillis >= TICK_MILLIS) {
        slow++;
        emit(
            new ShardProgress(
                queue.key.graph(),
                queue.epochs.getFirst().serial(),
                queue.key.shard(),
                queue.fraction));
      }
    }
    threads.setCorePoolSize(Math.min(BASE_THREADS + slow, MAX_THREADS));
  }

  @Override
  public void close() throws Exception {
    threads.shutdownNow();
    queues.clear();
    busy.clear();
    super.close();
  }

  private record ShardKey(String graph, int shard) {}

  /**
   * The epochs of one shard of one graph. The first is being computed, and the rest wait in order.
   */
  private final class ShardQueue {
    private static final long NOT_STARTED = Long.MAX_VALUE;

    final ShardKey key;
    final Deque<Epoch> epochs = new ArrayDeque<>(2);
    volatile long startedMillis = NOT_STARTED;
    volatile double fraction;
    private final EpochWorker worker = new EpochWorker(stage.options());

    ShardQueue(ShardKey key) {
      this.key = key;
    }

    /** A what-if gives way to any newer epoch. So does one that only makes an estimate exact. */
    void cancelLastIfAllowed() {
      if (!epochs.isEmpty() && epochs.getLast().cancellable()) {
        epochs.getLast().cancel();
      }
    }

    void start() {
      Epoch epoch = epochs.getFirst();
      startedMillis = NOT_STARTED;
      fraction = 0;
      threads.execute(() -> compute(epoch));
    }

    private void compute(Epoch epoch) {
      startedMillis = System.currentTimeMillis();
      try {
        byte[] result =
            EpochCodec.encode(worker.compute(epoch, key.shard(), done -> fraction = done));
        runInMailbox(() -> finish(result));
      } catch (CancellationException e) {
        runInMailbox(() -> finish(null));
      } catch (OptionException refusal) {
        if (epoch.hypothesis() != null) {
          // A question must not end the job. The keeper refuses it when its time is over.
          UserNotes.note("a what-if was given up: " + OptionException.messageWithFlags(refusal));
          runInMailbox(() -> finish(null));
          return;
        }
        // Such as a sample that does not fit the heap. A restart would only be refused again.
        runInMailbox(
            () -> {
              throw FatalFailures.restoreRefused(refusal, stage);
            });
      } catch (RuntimeException | Error e) {
        // Rethrow on the mailbox thread to fail the task. A failure on this thread would stall the
        // graph while the job looked healthy.
        Throwable failure =
            e instanceof OutOfMemoryError full && epoch.hypothesis() != null
                ? QuestionThreads.outOfMemory(full)
                : e;
        runInMailbox(() -> ExceptionUtils.rethrowException(failure));
      }
    }

    /** Sends the result, which is null if the epoch was cancelled, and starts the next epoch. */
    private void finish(byte @Nullable [] result) {
      Epoch finished = epochs.removeFirst();
      if (result != null) {
        PayloadChunk.split(key.graph(), key.shard(), result, WorkerOperator.this::emit);
      }
      if (epochs.isEmpty()) {
        busy.remove(this);
        if (finished.leavesGraphEmpty()) {
          queues.remove(key);
        }
      } else {
        start();
      }
    }
  }
}
