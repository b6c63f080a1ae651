package dev.linchpin.dashboard;

import dev.linchpin.connectors.kafka.KafkaSettings;
import dev.linchpin.connectors.records.RankingJson;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads, in the background, the rankings that lie before the follower's start.
 *
 * <p>They hold the longer ranges of history, and the latest ranking of each quiet graph. A busy job
 * writes millions a day, so only each graph's last in each slot of time is parsed.
 */
final class Backfill implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Backfill.class);
  private static final Duration POLL = Duration.ofMillis(500);

  private final KafkaSettings kafka;
  private final View view;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(task -> Threads.named("backfill", task));

  Backfill(KafkaSettings kafka, View view) {
    this.kafka = kafka;
    this.view = view;
  }

  /** Reads a partition from its beginning up to this offset. */
  void start(TopicPartition partition, long end) {
    thread.execute(
        () -> {
          Consumer<byte[], byte[]> consumer = new KafkaConsumer<>(kafka.consumer());
          try {
            consumer.assign(List.of(partition));
            read(consumer, partition, end);
          } catch (InterruptException e) {
            LOG.debug("Stopped while reading old rankings", e);
          } catch (KafkaException e) {
            LOG.warn("Cannot read the old rankings of {}: {}", partition, e.getMessage());
          } finally {
            Threads.close(consumer);
          }
        });
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }

  private void read(Consumer<byte[], byte[]> consumer, TopicPartition partition, long end) {
    Feed feed = view.rankingsFeed();
    Board board = view.board();
    Map<ByteBuffer, ConsumerRecord<byte[], byte[]>> lasts = new HashMap<>();
    while (!reached(consumer, partition, end)) {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
        if (record.offset() < end) {
          ByteBuffer key = ByteBuffer.wrap(Objects.requireNonNullElse(record.key(), new byte[0]));
          ConsumerRecord<byte[], byte[]> before = lasts.put(key, record);
          if (before != null
              && Range.HOUR.slot(before.timestamp()) != Range.HOUR.slot(record.timestamp())) {
            feed.read(before, old -> board.recall(RankingJson.read(old.value()), old.timestamp()));
          }
        }
      }
    }
    for (ConsumerRecord<byte[], byte[]> last : lasts.values()) {
      feed.read(last, old -> board.recallLast(RankingJson.read(old.value()), old.timestamp()));
    }
  }

  private static boolean reached(Consumer<?, ?> consumer, TopicPartition partition, long end) {
    try {
      return consumer.position(partition) >= end;
    } catch (TimeoutException brokerIsDown) {
      return false;
    }
  }
}
