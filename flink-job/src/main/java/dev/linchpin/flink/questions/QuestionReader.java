package dev.linchpin.flink.questions;

import dev.linchpin.connectors.kafka.TopicReader;
import dev.linchpin.connectors.records.DashboardQuestion;
import dev.linchpin.connectors.records.QuestionJson;
import dev.linchpin.flink.operator.QuestionSettings;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads one job's questions on a thread of its own. It starts at the topic's end, and again after
 * any failure, so no question is read twice.
 */
public final class QuestionReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(QuestionReader.class);
  private static final Duration START_PATIENCE = Duration.ofSeconds(5);
  private static final Duration PARTITION_CHECK_INTERVAL = Duration.ofSeconds(5);
  private static final Duration FIRST_RETRY = Duration.ofMillis(500);
  private static final Duration LONGEST_RETRY = Duration.ofSeconds(15);

  private final QuestionSettings settings;
  private final Handler handler;
  private final Consumer<String> notes;
  private final CountDownLatch firstAttempt = new CountDownLatch(1);
  private final Thread thread = new Thread(this::run, "linchpin-questions");
  private volatile boolean closed;
  private long retryMillis = FIRST_RETRY.toMillis();
  private boolean noted;

  /** Takes questions on the reader's thread. The next is not read until it returns. */
  public interface Handler {
    void handle(DashboardQuestion question) throws InterruptedException;
  }

  /**
   * Creates a reader, which connects to nothing yet.
   *
   * @param notes is told once if the topic goes missing, or is forbidden
   */
  public QuestionReader(QuestionSettings settings, Handler handler, Consumer<String> notes) {
    this.settings = settings;
    this.handler = handler;
    this.notes = notes;
  }

  /** Starts, and waits a little for the topic's end, so that no later question is missed. */
  public void start() throws InterruptedException {
    thread.setDaemon(true);
    thread.start();
    firstAttempt.await(START_PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Waits for the thread, since Flink closes the job's class loader after the task. */
  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      thread.join(START_PATIENCE.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    try {
      while (!closed) {
        try (TopicReader reader =
            new TopicReader(settings.consumer(), IsolationLevel.READ_UNCOMMITTED)) {
          follow(reader);
        } catch (AuthorizationException e) {
          note("Kafka does not let this user read the topic " + settings.questionsTopic());
        } catch (RuntimeException e) {
          // The edges source reports an outage.
          LOG.debug("Reading the questions topic failed", e);
        }
        firstAttempt.countDown();
        Thread.sleep(closed ? 0 : retryMillis);
        retryMillis = Math.min(2 * retryMillis, LONGEST_RETRY.toMillis());
      }
    } catch (InterruptedException e) {
      LOG.debug("Stopped reading the questions topic", e);
    }
  }

  /** Reads until the reader is closed, or the topic's partitions change. */
  private void follow(TopicReader reader) throws InterruptedException {
    String topic = settings.questionsTopic();
    List<TopicPartition> partitions = reader.partitions(topic);
    if (partitions.isEmpty()) {
      note("the topic " + topic + " is missing");
      return;
    }
    reader.assign(reader.stableEndOffsets(partitions));
    firstAttempt.countDown();
    while (!closed && reader.partitions(topic).size() == partitions.size()) {
      long until = System.nanoTime() + PARTITION_CHECK_INTERVAL.toNanos();
      while (!closed && System.nanoTime() - until < 0) {
        for (ConsumerRecord<byte[], byte[]> record : reader.poll()) {
          DashboardQuestion question = parse(record.value());
          if (question != null && question.job().equals(settings.job())) {
            handler.handle(question);
          }
        }
      }
      retryMillis = FIRST_RETRY.toMillis();
    }
  }

  private static @Nullable DashboardQuestion parse(byte @Nullable [] value) {
    try {
      return value == null ? null : QuestionJson.read(value);
    } catch (IllegalArgumentException e) {
      LOG.debug("Skipped a record that is no question", e);
      return null;
    }
  }

  private void note(String obstacle) {
    if (!noted) {
      noted = true;
      notes.accept("the job answers no questions while " + obstacle + ". All else works");
    }
  }
}
