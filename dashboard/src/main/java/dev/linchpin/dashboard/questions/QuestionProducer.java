package dev.linchpin.dashboard.questions;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.connectors.kafka.KafkaSettings;
import dev.linchpin.connectors.records.DashboardQuestion;
import dev.linchpin.connectors.records.QuestionJson;
import java.time.Duration;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Writes questions to their topic. It connects when the first is asked. Thread-safe. */
final class QuestionProducer implements AutoCloseable {
  /** A question that Kafka has not taken by then is dropped, not sent when nobody waits for it. */
  private static final int SEND_TIMEOUT_MILLIS = 10_000;

  private final KafkaSettings kafka;
  private final long maxBlockMillis;
  private @Nullable Producer<byte[], byte[]> producer;

  /** A producer whose {@link #send} blocks for no longer than a question's timeout. */
  QuestionProducer(KafkaSettings kafka, Duration timeout) {
    this.kafka = kafka;
    maxBlockMillis = Math.min(SEND_TIMEOUT_MILLIS, timeout.toMillis());
  }

  /** Sends a question, and tells {@code onFailure}, on any thread, if Kafka does not take it. */
  void send(DashboardQuestion question, Consumer<Exception> onFailure) {
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(
            kafka.questionsTopic(), question.graph().getBytes(UTF_8), QuestionJson.write(question));
    try {
      producer()
          .send(
              record,
              (metadata, failure) -> {
                if (failure != null) {
                  onFailure.accept(failure);
                }
              });
    } catch (KafkaException | IllegalStateException e) {
      onFailure.accept(e);
    }
  }

  @Override
  public synchronized void close() {
    if (producer != null) {
      producer.close(Duration.ZERO);
    }
  }

  private synchronized Producer<byte[], byte[]> producer() {
    if (producer == null) {
      Properties properties = kafka.producerProperties();
      // An idempotent producer never recovers from some refusals, and a repeat does no harm.
      properties.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, "false");
      properties.put(ProducerConfig.LINGER_MS_CONFIG, "0");
      properties.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, maxBlockMillis);
      properties.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, SEND_TIMEOUT_MILLIS);
      properties.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, SEND_TIMEOUT_MILLIS);
      producer = new KafkaProducer<>(properties);
    }
    return producer;
  }
}
