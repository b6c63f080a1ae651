package dev.linchpin.flink.job;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.linchpin.Event;
import dev.linchpin.connectors.records.AnswerJson;
import dev.linchpin.connectors.records.AnswerPart;
import dev.linchpin.connectors.records.DashboardQuestion;
import dev.linchpin.connectors.records.QuestionJson;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Asks a job questions through its topics, as a dashboard would. */
final class JobQuestioner implements AutoCloseable {
  static final Duration PATIENT = Duration.ofMinutes(10);

  private final JobFixture job;
  private final KafkaProducer<byte[], byte[]> producer;
  private final List<AnswerPart> parts = new ArrayList<>();
  private int asked;

  JobQuestioner(JobFixture job) {
    this.job = job;
    producer = new KafkaProducer<>(job.kafka.producerProperties());
  }

  /** Asks about real scores, and returns the question's id. */
  String ask(String graph, DashboardQuestion.Kind kind, String text) throws Exception {
    return send(graph, kind, text, List.of(), PATIENT);
  }

  /** Asks a what-if, and returns the question's id. */
  String whatIf(String graph, List<Event> events, Duration timeout) throws Exception {
    return send(graph, DashboardQuestion.Kind.WHAT_IF, "", events, timeout);
  }

  void sendRecord(byte @Nullable [] value) throws Exception {
    producer.send(new ProducerRecord<>(job.kafka.questionsTopic(), value)).get();
  }

  /** The parts of an answer that have come so far. */
  List<AnswerPart> parts(String id) {
    job.records(job.kafka.answersTopic(), true).stream()
        .skip(parts.size())
        .forEach(record -> parts.add(AnswerJson.read(record.value())));
    return parts.stream().filter(part -> part.question().equals(id)).toList();
  }

  /** Waits for a whole answer with this outcome, and returns its text. */
  String await(String id, AnswerPart.Outcome outcome) {
    job.awaitUntil(() -> parts(id).stream().anyMatch(AnswerPart::last));
    List<AnswerPart> all = parts(id);
    for (int i = 0; i < all.size(); i++) {
      assertEquals(outcome, all.get(i).outcome(), all.get(i)::text);
      assertEquals(i, all.get(i).index());
    }
    return all.stream().map(AnswerPart::text).collect(joining());
  }

  JsonNode awaitJson(String id) throws IOException {
    return new ObjectMapper().readTree(await(id, AnswerPart.Outcome.ANSWERED));
  }

  private String send(
      String graph, DashboardQuestion.Kind kind, String text, List<Event> events, Duration timeout)
      throws Exception {
    String id = "question-" + ++asked;
    sendRecord(
        QuestionJson.write(
            new DashboardQuestion(
                id, job.kafka.rankingsTopic(), graph, kind, text, events, timeout)));
    return id;
  }

  @Override
  public void close() {
    producer.close();
  }
}
