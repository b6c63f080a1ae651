package dev.linchpin.flink.job;

import dev.linchpin.connectors.kafka.Connection;
import dev.linchpin.connectors.kafka.KafkaSettings;
import dev.linchpin.connectors.kafka.Topics;
import dev.linchpin.connectors.settings.UserError;
import dev.linchpin.flink.stage.Pulse;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Follows a job through its status topic. Open it before the job starts. Not thread-safe. */
public final class Completion implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<Integer, Pulse> latest = new HashMap<>();
  private int keepers = 1;

  /** Starts to listen, and passes over what earlier jobs have said. */
  public Completion(KafkaSettings settings) {
    Topics.create(settings);
    Map<TopicPartition, Long> ends;
    try (Connection kafka = new Connection(settings)) {
      ends = Topics.offsets(kafka, settings.statusTopic(), OffsetSpec.latest());
    }
    consumer = new KafkaConsumer<>(settings.consumer());
    consumer.assign(ends.keySet());
    ends.forEach(consumer::seek);
  }

  /** Whether every keeper has restored its state and reported. Waits up to 100 ms. */
  public boolean running() {
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
      if (record.key() == null) {
        hear(record.value());
      }
    }
    return latest.size() == keepers;
  }

  /**
   * Whether every record below these offsets of the edges topic is ranked or set aside, in a
   * completed checkpoint. Its output is then being committed. Waits up to 100 ms.
   */
  public boolean reached(Map<TopicPartition, Long> ends) {
    return running() && latest.values().stream().allMatch(pulse -> covers(pulse, ends));
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  private void hear(byte[] json) {
    try {
      Pulse pulse = Pulse.read(json);
      if (pulse.keepers() != keepers) {
        keepers = pulse.keepers();
        latest.clear();
      }
      latest.put(pulse.keeper(), pulse);
    } catch (IOException | IllegalArgumentException e) {
      throw new UserError(
          "the status topic holds a record that is not Linchpin's: name another with --status-topic",
          e);
    }
  }

  private static boolean covers(Pulse pulse, Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .allMatch(
            end -> pulse.settled().getOrDefault(end.getKey().partition(), 0L) >= end.getValue());
  }
}
