package dev.linchpin.cli.run;

import dev.linchpin.cli.feed.Feeder;
import dev.linchpin.connectors.kafka.KafkaSettings;
import dev.linchpin.connectors.kafka.LastRecords;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Sends a command's own events, on a thread of its own, since standard input can block for ever.
 */
final class Feeding implements AutoCloseable {
  /** A command's own events. */
  interface Events {
    void sendTo(Feeder feeder) throws Exception;
  }

  private final FutureTask<Map<TopicPartition, Long>> task;

  Feeding(KafkaSettings kafka, @Nullable Events events) {
    task = new FutureTask<>(() -> send(kafka, events));
    Thread thread = new Thread(task, "feeding");
    thread.setDaemon(true);
    thread.start();
  }

  /**
   * Where our events end once all are sent, or with none of ours, where the topic ended. Throws
   * whatever stopped the sending.
   */
  Optional<Map<TopicPartition, Long>> ends() throws Exception {
    try {
      return task.isDone() ? Optional.of(task.get()) : Optional.empty();
    } catch (ExecutionException e) {
      ExceptionUtils.rethrowException(e.getCause());
      throw e;
    }
  }

  @Override
  public void close() {
    task.cancel(true);
  }

  private static Map<TopicPartition, Long> send(KafkaSettings kafka, @Nullable Events events)
      throws Exception {
    if (events != null) {
      try (Feeder feeder = new Feeder(kafka)) {
        events.sendTo(feeder);
        feeder.flush();
        Map<TopicPartition, Long> ends = new HashMap<>(feeder.offsets());
        ends.replaceAll((partition, last) -> last + 1);
        return ends;
      }
    }
    return LastRecords.ends(kafka, kafka.edgesTopic());
  }
}
