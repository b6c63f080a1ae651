package dev.linchpin.dashboard.questions;

import dev.linchpin.Event;
import dev.linchpin.connectors.kafka.KafkaSettings;
import dev.linchpin.connectors.records.AnswerPart.Outcome;
import dev.linchpin.connectors.records.DashboardQuestion;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * Asks the job questions, and waits for its answers. Cheap and costly questions have separate
 * limits, so that a few what-ifs do not shut out the page's search. Thread-safe.
 */
public final class QuestionClient implements AutoCloseable {
  private final Semaphore lookUps = new Semaphore(8);
  private final Semaphore whatIfs = new Semaphore(4);
  private final Semaphore downloads = new Semaphore(2);
  private final KafkaSettings kafka;
  private final Duration timeout;
  private final QuestionProducer producer;
  private final AnswerConsumer consumer;

  /** Takes a whole answer, which is gone once it returns. */
  public interface AnswerHandler {
    void handle(AnswerBuffer answer) throws IOException;
  }

  /**
   * Creates a client, which connects to nothing yet.
   *
   * @param timeout how long the job may take to begin an answer, or to go on with one
   * @param terminal is told once if the topics cannot be used
   */
  public QuestionClient(KafkaSettings kafka, Duration timeout, Consumer<String> terminal) {
    this.kafka = kafka;
    this.timeout = timeout;
    producer = new QuestionProducer(kafka, timeout);
    consumer = new AnswerConsumer(kafka, terminal);
  }

  /** Starts to listen for answers, and waits until it does, or knows that it cannot. */
  public void start(Duration patience) throws InterruptedException {
    if (kafka.questionsEnabled()) {
      consumer.start();
      consumer.awaitFirstCheck(patience);
    }
  }

  /** Whether questions are switched on, and their topics can be used. */
  public boolean available() {
    return kafka.questionsEnabled() && consumer.obstacle() == null;
  }

  /**
   * Asks one question. It counts against its limit until {@code handler} has returned.
   *
   * @throws UnansweredException if there is no whole answer
   */
  public void ask(
      String graph,
      DashboardQuestion.Kind kind,
      String text,
      List<Event> events,
      AnswerHandler handler)
      throws IOException, InterruptedException {
    requireAvailable();
    Semaphore limit =
        switch (kind) {
          case NODE, SEARCH -> lookUps;
          case WHAT_IF -> whatIfs;
          case SCORES -> downloads;
        };
    if (!limit.tryAcquire()) {
      throw new UnansweredException(
          Outcome.BUSY, "Too many questions of this kind are waiting. Ask again in a moment.");
    }
    String id = UUID.randomUUID().toString();
    AnswerBuffer answer = new AnswerBuffer();
    try {
      consumer.expect(id, answer);
      producer.send(
          new DashboardQuestion(id, kafka.rankingsTopic(), graph, kind, text, events, timeout),
          failure -> answer.fail(outcomeOf(failure), describe(failure)));
      if (!answer.await(timeout)) {
        throw new UnansweredException(
            Outcome.TIMED_OUT,
            "The job did not answer within --question-timeout. It is busy, stopped, or takes no questions.");
      }
      handler.handle(answer);
    } finally {
      consumer.forget(id);
      limit.release();
      answer.discard();
    }
  }

  @Override
  public void close() {
    consumer.close();
    producer.close();
  }

  private void requireAvailable() {
    if (!kafka.questionsEnabled()) {
      throw new UnansweredException(
          Outcome.UNAVAILABLE,
          "Questions are switched off, by --no-questions or because Kafka refuses their topics.");
    }
    String obstacle = consumer.obstacle();
    if (obstacle != null) {
      throw new UnansweredException(
          Outcome.UNAVAILABLE, "No question can be asked while " + obstacle + ".");
    }
  }

  /** Kafka's own words for a broker that is down speak of a missing topic. */
  private static String describe(Exception failure) {
    return failure instanceof TimeoutException
        ? "Kafka did not take the question in time. Check that its brokers are up, and that the questions topic exists."
        : "Kafka did not take the question: " + failure.getMessage();
  }

  private static Outcome outcomeOf(Exception failure) {
    if (failure instanceof RecordTooLargeException) {
      return Outcome.INVALID;
    }
    return failure instanceof TimeoutException ? Outcome.TIMED_OUT : Outcome.UNAVAILABLE;
  }
}
