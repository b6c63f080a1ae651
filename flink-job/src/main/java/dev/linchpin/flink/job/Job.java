package dev.linchpin.flink.job;

import dev.linchpin.Options;
import dev.linchpin.alert.Rules;
import dev.linchpin.connectors.kafka.Connection;
import dev.linchpin.connectors.kafka.KafkaSettings;
import dev.linchpin.connectors.kafka.Topics;
import dev.linchpin.connectors.rules.RulesFile;
import dev.linchpin.connectors.settings.Clock;
import dev.linchpin.connectors.settings.EnumConverter;
import dev.linchpin.connectors.settings.Field;
import dev.linchpin.connectors.settings.Format;
import dev.linchpin.connectors.settings.Reading;
import dev.linchpin.connectors.settings.UserError;
import dev.linchpin.flink.message.FormType;
import dev.linchpin.flink.message.Message;
import dev.linchpin.flink.stage.Stage;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.KafkaSinkBuilder;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.producer.ProducerConfig;

/** The job from Kafka to Kafka. */
public final class Job {
  /** Savepoints find operators by uids that start so. */
  private static final String UID = "linchpin";

  /** A default broker's limit. Flink's own default is above it, and fails. */
  private static final String TRANSACTION_MILLIS = "900000";

  private static final int KAFKA_BATCH_BYTES = 16 << 10;

  private final JobSettings settings;
  private final Reading reading;
  private final Stage stage;

  /**
   * Checks the settings and reads the rules, without touching a broker.
   *
   * @param reading how to read the edges topic
   * @throws UserError naming what cannot work
   */
  public Job(JobSettings settings, Options options, Reading reading) {
    this.settings = settings;
    this.reading = reading;
    settings.check();
    Path file = settings.rules();
    Rules rules = file == null ? Rules.NONE : RulesFile.read(file, options);
    boolean wallClock = options.window() != null && reading.clock() == Clock.WALL;
    // A worker is one thread: parallelism makes more of them.
    stage = new Stage(options.toBuilder().threads(1).build(), rules, wallClock, input());
  }

  /** The job of a topic that the settings describe. */
  public static Job of(JobSettings settings) {
    Options options = settings.engine().options(false);
    return new Job(settings, options, settings.format().reading(options));
  }

  /** The one line for the user, if the job has failed for a cause that a restart cannot cure. */
  public static Optional<String> refusal(Throwable failure) {
    return ExceptionUtils.findSerializedThrowable(
            failure, UserError.class, Job.class.getClassLoader())
        .map(Throwable::getMessage);
  }

  /**
   * Creates the missing topics, fixes where a fresh job starts, and adds the job to {@code env}.
   *
   * @throws UserError if Kafka cannot be used, or has deleted events that the job needs
   */
  public void define(StreamExecutionEnvironment env) {
    KafkaSettings kafka = settings.kafka();
    Topics.create(kafka);
    Outlet outlet = new Outlet(kafka);
    OffsetsInitializer start;
    int batchBytes;
    try (Connection connection = new Connection(kafka)) {
      start =
          settings
              .start()
              .resolve(
                  connection,
                  kafka.edgesTopic(),
                  FlinkDefaults.startsAfresh(env.getConfiguration()));
      batchBytes = Math.min(KAFKA_BATCH_BYTES, outlet.learnLimits(connection));
    }
    env.configure(FlinkDefaults.beyond(env.getConfiguration(), settings));
    env.setParallelism(settings.parallelism());

    DataStream<Message> batches =
        env.fromSource(
                new EdgeSource(settings, reading, start),
                WatermarkStrategy.noWatermarks(),
                "edges",
                FormType.MESSAGE)
            .uid(UID + "-edges")
            .setBufferTimeout(0);
    SingleOutputStreamOperator<Message> results = stage.attach(batches, UID);
    DeliveryGuarantee delivery =
        settings.exactlyOnce() ? DeliveryGuarantee.EXACTLY_ONCE : DeliveryGuarantee.AT_LEAST_ONCE;
    results.sinkTo(sink(outlet, batchBytes, delivery)).name("results").uid(UID + "-results");
    results
        .getSideOutput(Stage.STATUS)
        .sinkTo(sink(outlet, batchBytes, DeliveryGuarantee.NONE))
        .name("status")
        .uid(UID + "-status");
  }

  private KafkaSink<Message> sink(Outlet outlet, int batchBytes, DeliveryGuarantee delivery) {
    Properties producer = settings.kafka().producer();
    // The sink has its own serializers, and warns of any others.
    producer.remove(ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG);
    producer.remove(ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG);
    producer.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Integer.toString(Outlet.LARGEST_BYTES));
    producer.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, Integer.toString(batchBytes));
    producer.putIfAbsent(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, TRANSACTION_MILLIS);
    // A transaction's first record may find the one before it still closing.
    producer.putIfAbsent(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, "10");
    KafkaSinkBuilder<Message> sink =
        KafkaSink.<Message>builder()
            .setKafkaProducerConfig(producer)
            .setRecordSerializer(outlet)
            .setDeliveryGuarantee(delivery);
    if (delivery == DeliveryGuarantee.EXACTLY_ONCE) {
      // A new id for each checkpoint would fill the broker's memory within days.
      sink.setTransactionalIdPrefix(settings.transactionPrefix())
          .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING);
    }
    return sink.build();
  }

  /** Savepoints hold these words, so they stay. */
  private Map<String, String> input() {
    Map<String, String> input = new TreeMap<>();
    Format format = reading.format() == Format.AUTO ? Format.JSON : reading.format();
    input.put("format", "--format " + EnumConverter.spell(format));
    input.put("topic", "--edges-topic " + settings.kafka().edgesTopic());
    if (reading.windowed()) {
      input.put("clock", "--clock " + EnumConverter.spell(reading.clock()));
    }
    for (Field field : Field.values()) {
      String place = reading.fields().get(field);
      input.put(
          field.option(), place == null ? "no " + field.option() : field.option() + " " + place);
    }
    return input;
  }
}
