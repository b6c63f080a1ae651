package dev.linchpin.flink.stage;

import dev.linchpin.Options;
import dev.linchpin.epoch.Epoch;
import dev.linchpin.epoch.Wire;
import dev.linchpin.epoch.Worker;
import dev.linchpin.flink.message.Assembly;
import dev.linchpin.flink.message.Chunk;
import dev.linchpin.flink.message.Headway;
import dev.linchpin.flink.message.Message;
import dev.linchpin.kernel.Kernels;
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
 * Computes shares on threads of its own, so that checkpoints pass during long epochs. It has no
 * state to save: after a restore each keeper sends its graphs again.
 *
 * <p>A computation that has run for a tick stops counting against the threads, so slow graphs
 * cannot starve quick ones, while thousands of quick ones share a few threads.
 */
final class WorkerOperator extends StageOperator {
  private static final long serialVersionUID = 1L;
  private static final Logger LOG = LoggerFactory.getLogger(WorkerOperator.class);
  private static final int THREADS = 4;
  private static final int MOST_THREADS = 256;

  private final Options options;
  private final transient Assembly assembly = new Assembly();
  private final transient Map<Seat, Share> shares = new HashMap<>();
  private final transient Set<Share> busy = new HashSet<>();
  private final transient ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          THREADS,
          MOST_THREADS,
          1,
          TimeUnit.MINUTES,
          new LinkedBlockingQueue<>(),
          WorkerOperator::thread);

  private WorkerOperator(StreamOperatorParameters<Message> parameters, Options options) {
    super(parameters);
    this.options = options;
  }

  private static Thread thread(Runnable work) {
    Thread thread = new Thread(work, "linchpin-worker");
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public void open() throws Exception {
    LOG.info("Computing on the {}", Kernels.describe());
    linchpinMetrics().gauge("computing", (Gauge<Integer>) threads::getActiveCount);
    everyTick(count -> tick(System.currentTimeMillis()));
  }

  @Override
  void process(Message message) {
    Chunk chunk = (Chunk) message;
    byte[] whole = assembly.add(chunk);
    if (whole != null) {
      Share share = shares.computeIfAbsent(new Seat(chunk.graph(), chunk.share()), Share::new);
      if (!share.epochs.isEmpty() && share.epochs.getLast().cancellable()) {
        share.epochs.getLast().cancel();
      }
      share.epochs.add(Wire.epoch(whole));
      if (busy.add(share)) {
        share.start();
      }
    }
  }

  private void tick(long now) {
    int slow = 0;
    for (Share share : busy) {
      if (now - share.startedMillis >= TICK_MILLIS) {
        slow++;
        emit(
            new Headway(
                share.seat.graph(),
                share.epochs.getFirst().serial(),
                share.seat.share(),
                share.fraction));
      }
    }
    threads.setCorePoolSize(Math.min(THREADS + slow, MOST_THREADS));
  }

  @Override
  public void close() throws Exception {
    threads.shutdownNow();
    shares.clear();
    busy.clear();
    super.close();
  }

  private record Seat(String graph, int share) {}

  /** One share of one graph. Its first epoch is being computed, and the others wait in order. */
  private final class Share {
    private static final long NOT_STARTED = Long.MAX_VALUE;

    final Seat seat;
    final Deque<Epoch> epochs = new ArrayDeque<>(2);
    volatile long startedMillis = NOT_STARTED;
    volatile double fraction;
    private final Worker worker = new Worker(options);

    Share(Seat seat) {
      this.seat = seat;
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
        byte[] partial = Wire.encode(worker.compute(epoch, seat.share(), done -> fraction = done));
        hand(() -> finish(partial));
      } catch (CancellationException e) {
        hand(() -> finish(null));
      } catch (RuntimeException | Error e) {
        // Left on this thread, a failure would stall the graph while the job looked healthy.
        hand(() -> ExceptionUtils.rethrowException(e));
      }
    }

    private void finish(byte @Nullable [] partial) {
      epochs.removeFirst();
      if (partial != null) {
        Chunk.split(seat.graph(), seat.share(), partial, WorkerOperator.this::emit);
      }
      if (epochs.isEmpty()) {
        busy.remove(this);
      } else {
        start();
      }
    }
  }

  static final class Factory extends PlainFactory {
    private static final long serialVersionUID = 1L;

    private final Options options;

    Factory(Options options) {
      super(WorkerOperator.class);
      this.options = options;
    }

    @Override
    WorkerOperator create(StreamOperatorParameters<Message> parameters) {
      return new WorkerOperator(parameters, options);
    }
  }
}
