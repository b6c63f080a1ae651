package dev.linchpin.flink.job;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Learns how far a reader is from the ends of its partitions, without making it wait. */
final class Lag implements AutoCloseable {
  /** Leaves room for transaction markers, which take offsets but are never read. */
  private static final long SLACK = 100;

  private static final long PROBE_MILLIS = 200;

  private final Properties client;
  private final Map<TopicPartition, OffsetSpec> partitions = new HashMap<>();
  private final Map<Integer, Long> ends = new ConcurrentHashMap<>();
  private @Nullable Admin admin;
  private CompletableFuture<?> probe = CompletableFuture.completedFuture(null);
  private long probedMillis;

  Lag(Properties client) {
    this.client = client;
  }

  void watch(TopicPartition partition) {
    partitions.put(partition, OffsetSpec.latest());
  }

  /** Asks the broker for the ends, unless that was done just now. A failure leaves the old ones. */
  void probe(long now) {
    if (!probe.isDone() || now - probedMillis < PROBE_MILLIS) {
      return;
    }
    if (admin == null) {
      admin = Admin.create(client);
    }
    probedMillis = now;
    probe =
        admin
            .listOffsets(
                Map.copyOf(partitions), new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
            .all()
            .toCompletionStage()
            .thenAccept(
                found ->
                    found.forEach(
                        (partition, end) -> ends.put(partition.partition(), end.offset())))
            .toCompletableFuture();
  }

  /** Whether a backlog lies beyond these positions, or may, since the broker has yet to answer. */
  boolean exceeds(Map<Integer, Long> positions) {
    if (!probe.isDone()) {
      return true;
    }
    for (Map.Entry<Integer, Long> end : ends.entrySet()) {
      if (end.getValue() - positions.getOrDefault(end.getKey(), 0L) > SLACK) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void close() {
    if (admin != null) {
      admin.close(Duration.ZERO);
    }
  }
}
