package dev.linchpin.flink.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.linchpin.connectors.kafka.Connection;
import dev.linchpin.connectors.kafka.KafkaSettings;
import dev.linchpin.connectors.kafka.Topics;
import dev.linchpin.connectors.records.RejectedJson;
import dev.linchpin.flink.message.Message;
import dev.linchpin.flink.message.Output;
import dev.linchpin.flink.message.Refused;
import dev.linchpin.flink.stage.Notes;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Properties;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Turns the reducer's messages into records that their topics will take. */
final class Outlet implements KafkaRecordSerializationSchema<Message>, KafkaDatasetFacetProvider {
  /** The most that a producer's default buffer holds with room to spare. */
  static final int LARGEST_BYTES = 16 << 20;

  private static final long serialVersionUID = 1L;

  /** Kafka's own fields in a batch of one record. */
  private static final int FRAMING_BYTES = 128;

  private final Properties client;
  private final String rankings;
  private final String alerts;
  private final String rejected;
  private final String status;
  private final HashMap<String, Integer> limits = new HashMap<>();
  private final HashSet<String> noted = new HashSet<>();

  Outlet(KafkaSettings settings) {
    client = settings.client();
    rankings = settings.rankingsTopic();
    alerts = settings.alertsTopic();
    rejected = settings.rejectedTopic();
    status = settings.statusTopic();
  }

  /** Asks again at each start, so that a limit which was lowered fails the job only once. */
  @Override
  public void open(SerializationSchema.InitializationContext context, KafkaSinkContext sink) {
    try (Connection kafka = new Connection(client)) {
      learnLimits(kafka);
    }
  }

  /** Asks for each topic's limit on a batch, and returns the lowest. */
  int learnLimits(Connection kafka) {
    for (String topic : List.of(rankings, alerts, rejected, status)) {
      limits.put(topic, Math.min(LARGEST_BYTES, Topics.recordBytes(kafka, topic)));
    }
    return Collections.min(limits.values());
  }

  @Override
  public @Nullable ProducerRecord<byte[], byte[]> serialize(
      Message message, KafkaSinkContext sink, @Nullable Long timestamp) {
    if (message instanceof Refused refused) {
      return record(
          rejected,
          null,
          RejectedJson.write(refused.rejected()),
          limit -> Fit.rejected(refused.rejected(), limit));
    }
    Output output = (Output) message;
    byte[] key = output.graph().getBytes(UTF_8);
    byte[] json = output.json();
    return switch (output.kind()) {
      case RANKING -> record(rankings, key, json, limit -> Fit.ranking(json, limit));
      case ALERT -> record(alerts, key, json, limit -> Fit.alert(json, limit));
      case STATUS -> record(status, key, json, limit -> null);
      case PULSE -> record(status, null, json, limit -> null);
    };
  }

  private @Nullable ProducerRecord<byte[], byte[]> record(
      String topic, byte @Nullable [] key, byte[] json, Shortening shortening) {
    int most = requireNonNull(limits.get(topic));
    int limit = most - FRAMING_BYTES - (key == null ? 0 : key.length);
    byte[] value = json;
    if (json.length > limit) {
      value = shortening.to(limit);
      String fate = value == null ? "left out" : "cut short";
      if (noted.add(topic + " " + fate)) {
        Notes.tell(
            String.format(
                Locale.ROOT,
                "a record of %,d bytes was %s, since %s takes at most %,d: raise its max.message.bytes%s",
                json.length,
                fate,
                topic,
                most,
                topic.equals(rankings) ? ", or lower --top" : ""));
      }
    }
    return value == null ? null : new ProducerRecord<>(topic, key, value);
  }

  /** The sink looks for its own unfinished transactions on these topics. */
  @Override
  public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
    return Optional.of(
        new DefaultKafkaDatasetFacet(
            DefaultKafkaDatasetIdentifier.ofTopics(List.of(rankings, alerts, rejected))));
  }

  private interface Shortening {
    byte @Nullable [] to(int limit);
  }
}
