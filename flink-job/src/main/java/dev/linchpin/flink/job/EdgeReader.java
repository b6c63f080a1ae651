package dev.linchpin.flink.job;

import dev.linchpin.flink.message.Mark;
import dev.linchpin.flink.message.Message;
import dev.linchpin.flink.stage.Fatal;
import dev.linchpin.flink.stage.Stage;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;

/**
 * Takes all that Kafka's reader has fetched, and sends it on as one batch per graph.
 *
 * <p>A lone event thus leaves at once, while a backlog costs one flush per thousands. Nothing is
 * held between two polls, so the offsets that Kafka's reader saves are right.
 */
final class EdgeReader implements SourceReader<Message, KafkaPartitionSplit> {
  static final int BATCH_RECORDS = 4096;

  /** A poll that brings this many records may be the start of a backlog. */
  private static final int SUSPICIOUS_RECORDS = 200;

  private static final long MARK_MILLIS = 100;

  /** A gap of aborted or compacted records looks like a backlog that never comes. */
  private static final long PATIENCE_MILLIS = 3_000;

  private static final Executor LATER =
      CompletableFuture.delayedExecutor(MARK_MILLIS, TimeUnit.MILLISECONDS);

  private final SourceReader<ConsumerRecord<byte[], byte[]>, KafkaPartitionSplit> kafka;
  private final Batcher batcher;
  private final Lag lag;
  private final int subtask;
  private final List<String> routes;
  private long readMillis;
  private long markedMillis;
  private boolean unmarked;
  private boolean behind;
  private CompletableFuture<Void> reminder = CompletableFuture.completedFuture(null);

  EdgeReader(
      SourceReader<ConsumerRecord<byte[], byte[]>, KafkaPartitionSplit> kafka,
      Batcher batcher,
      Lag lag,
      SourceReaderContext context) {
    this.kafka = kafka;
    this.batcher = batcher;
    this.lag = lag;
    subtask = context.getIndexOfSubtask();
    routes = Stage.routes(JobSettings.MAX_PARALLELISM, context.currentParallelism());
  }

  @Override
  public InputStatus pollNext(ReaderOutput<Message> output) throws Exception {
    InputStatus status;
    int polls = 0;
    do {
      status = poll();
    } while (status == InputStatus.MORE_AVAILABLE && ++polls < BATCH_RECORDS && !batcher.isFull());
    List<Message> messages = batcher.take();
    long now = System.currentTimeMillis();
    if (polls > 0) {
      readMillis = now;
      unmarked = true;
    }
    if (polls >= SUSPICIOUS_RECORDS) {
      lag.probe(now);
    }
    // Keepers must hear of a backlog before its first batch, and of its end after its last.
    boolean lags = now - readMillis < PATIENCE_MILLIS && lag.exceeds(batcher.positions());
    if (lags && !behind) {
      behind = true;
      mark(Map.of(), output);
    }
    messages.forEach(output::collect);
    if (behind != lags || (unmarked && now - markedMillis >= MARK_MILLIS)) {
      behind = lags;
      unmarked = false;
      markedMillis = now;
      mark(Map.copyOf(batcher.positions()), output);
    }
    return status;
  }

  private InputStatus poll() throws Exception {
    try {
      return kafka.pollNext(batcher);
    } catch (RuntimeException e) {
      Optional<OffsetOutOfRangeException> gone =
          ExceptionUtils.findThrowable(e, OffsetOutOfRangeException.class);
      if (gone.isEmpty()) {
        throw e;
      }
      throw Fatal.of(
          "the edges topic no longer has the offsets at which the job must read on, "
              + gone.get().offsetOutOfRangePartitions()
              + ": retention has deleted unread events, or the topic was made anew. Start afresh, and send the whole graph again");
    }
  }

  private void mark(Map<Integer, Long> positions, ReaderOutput<Message> output) {
    routes.forEach(route -> output.collect(new Mark(route, subtask, behind, positions)));
  }

  @Override
  public CompletableFuture<Void> isAvailable() {
    if (!unmarked && !behind) {
      return kafka.isAvailable();
    }
    if (reminder.isDone()) {
      reminder = CompletableFuture.runAsync(() -> {}, LATER);
    }
    return CompletableFuture.anyOf(kafka.isAvailable(), reminder).thenRun(() -> {});
  }

  @Override
  public void addSplits(List<KafkaPartitionSplit> splits) {
    for (KafkaPartitionSplit split : splits) {
      lag.watch(split.getTopicPartition());
      batcher.positions().put(split.getPartition(), Math.max(0, split.getStartingOffset()));
      unmarked = true;
    }
    readMillis = System.currentTimeMillis();
    lag.probe(readMillis);
    kafka.addSplits(splits);
  }

  @Override
  public void start() {
    kafka.start();
  }

  @Override
  public List<KafkaPartitionSplit> snapshotState(long checkpointId) {
    return kafka.snapshotState(checkpointId);
  }

  @Override
  public void notifyCheckpointComplete(long checkpointId) throws Exception {
    kafka.notifyCheckpointComplete(checkpointId);
  }

  @Override
  public void notifyNoMoreSplits() {
    kafka.notifyNoMoreSplits();
  }

  @Override
  public void close() throws Exception {
    try (lag) {
      kafka.close();
    }
  }
}
