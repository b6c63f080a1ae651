package dev.linchpin.flink.questions;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.connectors.records.AnswerJson;
import dev.linchpin.connectors.records.AnswerPart;
import dev.linchpin.connectors.records.AnswerPart.Outcome;
import dev.linchpin.connectors.records.ChunkedAnswer;
import dev.linchpin.connectors.records.DashboardQuestion;
import dev.linchpin.flink.operator.QuestionSettings;
import dev.linchpin.flink.operator.UserNotes;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes answers and writes them to their topic, on threads of its own and outside any transaction.
 * It connects for the first answer. Thread-safe.
 */
public final class AnswerWriter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AnswerWriter.class);
  private static final String SEND_TIMEOUT_MILLIS = "10000";

  /** One for all scores, one for a look-up, and one for the answers that are ready. */
  private static final int THREADS = 3;

  /** Only a broker that takes no records lets so many pile up. */
  private static final int MAX_UNSENT = 256;

  private final QuestionSettings settings;
  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          THREADS,
          THREADS,
          1,
          TimeUnit.MINUTES,
          new ArrayBlockingQueue<>(MAX_UNSENT),
          AnswerWriter::newDaemonThread);

  private final AtomicBoolean noted = new AtomicBoolean();
  private @Nullable Producer<byte[], byte[]> producer;

  /** The work behind an answer. */
  public interface AnswerSource {
    /** Null if the question must wait, and be tried again. */
    @Nullable ChunkedAnswer make() throws InterruptedException;
  }

  public AnswerWriter(QuestionSettings settings) {
    this.settings = settings;
    threads.allowCoreThreadTimeOut(true);
  }

  private static Thread newDaemonThread(Runnable work) {
    Thread thread = new Thread(work, "linchpin-answers");
    thread.setDaemon(true);
    return thread;
  }

  /** Says why a question gets no answer. */
  public void refuse(DashboardQuestion question, Outcome outcome, String cause) {
    write(question, () -> ChunkedAnswer.refusal(question, outcome, cause));
  }

  /** Makes an answer and writes it, and returns at once. */
  public void write(DashboardQuestion question, Supplier<ChunkedAnswer> answer) {
    write(question, answer::get, () -> {}, () -> {});
  }

  /**
   * The same for an answer that may have to wait. One of the two actions then runs, on any thread.
   *
   * @param whenDone runs once the answer is written, or given up
   * @param whenPostponed runs if the source has no answer yet
   */
  public void write(
      DashboardQuestion question, AnswerSource source, Runnable whenDone, Runnable whenPostponed) {
    try {
      threads.execute(
          () -> {
            Runnable ending = whenDone;
            try {
              ending = writeOrRefuse(question, source) ? whenDone : whenPostponed;
            } catch (InterruptedException e) {
              LOG.debug("The job stopped while it made an answer", e);
            } finally {
              ending.run();
            }
          });
    } catch (RejectedExecutionException e) {
      LOG.debug("Dropped an answer, since Kafka has not taken the earlier ones", e);
      whenDone.run();
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
    synchronized (this) {
      if (producer != null) {
        producer.close(Duration.ZERO);
      }
    }
  }

  /** False if the source has no answer yet. */
  private boolean writeOrRefuse(DashboardQuestion question, AnswerSource source)
      throws InterruptedException {
    String cause;
    try {
      ChunkedAnswer answer = source.make();
      if (answer == null) {
        return false;
      }
      cause = send(answer);
    } catch (OutOfMemoryError e) {
      cause = "its heap is too small for it";
    } catch (RuntimeException e) {
      LOG.error("Making an answer failed", e);
      cause = "of an error that its log describes";
    }
    if (cause != null && !threads.isShutdown()) {
      if (!noted.getAndSet(true)) {
        UserNotes.note("the job could not give an answer, because " + cause);
      }
      send(
          ChunkedAnswer.refusal(
              question,
              Outcome.UNAVAILABLE,
              "The job could not give the answer, because " + cause + "."));
    }
    return true;
  }

  /**
   * Sends each part once the last has been taken, which keeps them in order and bounds the memory.
   * Returns the cause of a failure, or null.
   */
  private @Nullable String send(ChunkedAnswer answer) {
    String topic = settings.answersTopic();
    try {
      while (answer.hasNext()) {
        AnswerPart part = answer.next();
        byte[] key = part.question().getBytes(UTF_8);
        producer().send(new ProducerRecord<>(topic, key, AnswerJson.write(part))).get();
      }
      return null;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return "it is stopping";
    } catch (ExecutionException | KafkaException | IllegalStateException e) {
      LOG.debug("Writing to the answers topic failed", e);
      if (e.getCause() instanceof RecordTooLargeException) {
        return "the topic %s takes only small records: raise its max.message.bytes to 1048576"
            .formatted(topic);
      }
      return e.getCause() instanceof AuthorizationException
          ? "Kafka does not let this user write the topic " + topic
          : "Kafka did not take a record for the topic " + topic;
    }
  }

  private synchronized Producer<byte[], byte[]> producer() throws InterruptedException {
    if (threads.isShutdown()) {
      throw new InterruptedException();
    }
    if (producer == null) {
      Properties properties = new Properties();
      properties.putAll(settings.producer());
      // An idempotent producer never recovers from some refusals, and readers skip a repeat.
      properties.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, "false");
      properties.put(ProducerConfig.LINGER_MS_CONFIG, "0");
      properties.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, SEND_TIMEOUT_MILLIS);
      properties.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, SEND_TIMEOUT_MILLIS);
      properties.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, SEND_TIMEOUT_MILLIS);
      producer = new KafkaProducer<>(properties);
    }
    return producer;
  }
}
