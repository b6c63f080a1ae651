package dev.linchpin.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.connectors.kafka.QuestionTopics;
import dev.linchpin.connectors.kafka.TopicReader;
import dev.linchpin.connectors.records.AnswerJson;
import dev.linchpin.connectors.records.AnswerPart;
import dev.linchpin.connectors.records.ChunkedAnswer;
import dev.linchpin.connectors.records.DashboardQuestion;
import dev.linchpin.connectors.records.QuestionJson;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.TopicPartition;

/** The job's end of the two topics, at which a test takes each question and chooses its answer. */
final class MockJob implements AutoCloseable {
  private final DashboardFixture fixture;
  private final TopicReader reader;
  private final Queue<DashboardQuestion> unread = new ArrayDeque<>();

  MockJob(DashboardFixture fixture) {
    this.fixture = fixture;
    assertTrue(QuestionTopics.prepareForJob(fixture.kafka, note -> {}));
    reader = new TopicReader(fixture.kafka);
    reader.assign(Map.of(new TopicPartition(fixture.kafka.questionsTopic(), 0), 0L));
  }

  /** Waits for the next question. */
  DashboardQuestion next() {
    return next(new CompletableFuture<>());
  }

  /** Waits for the question of a request, and fails if the dashboard responds without asking. */
  DashboardQuestion next(CompletableFuture<HttpResponse<String>> response) {
    LoopbackHttp.eventually()
        .pollInterval(Duration.ofMillis(1))
        .until(
            () -> {
              if (unread.isEmpty()) {
                reader.poll().forEach(record -> unread.add(QuestionJson.read(record.value())));
              }
              return !unread.isEmpty() || response.isDone();
            });
    assertFalse(unread.isEmpty(), () -> response.join() + " " + response.join().body());
    return unread.remove();
  }

  /** Waits for the next question of a kind, and leaves those before it unanswered. */
  DashboardQuestion next(DashboardQuestion.Kind kind) {
    DashboardQuestion question = next();
    return question.kind() == kind ? question : next(kind);
  }

  void send(Iterator<AnswerPart> answer) {
    answer.forEachRemaining(this::send);
  }

  void send(AnswerPart part) {
    fixture.send(
        fixture.kafka.answersTopic(),
        part.question(),
        AnswerJson.write(part),
        System.currentTimeMillis());
  }

  void sendJson(DashboardQuestion question, long epoch, String json) {
    send(ChunkedAnswer.json(question, epoch, json.getBytes(UTF_8)));
  }

  @Override
  public void close() {
    reader.close();
  }
}
