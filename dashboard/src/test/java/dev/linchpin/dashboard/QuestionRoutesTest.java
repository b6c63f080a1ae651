package dev.linchpin.dashboard;

import static dev.linchpin.dashboard.LoopbackHttp.encode;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.kafka.common.acl.AclPermissionType.ALLOW;
import static org.apache.kafka.common.acl.AclPermissionType.DENY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Event;
import dev.linchpin.Metric;
import dev.linchpin.Ranking;
import dev.linchpin.connectors.kafka.AdminConnection;
import dev.linchpin.connectors.kafka.KafkaSettings;
import dev.linchpin.connectors.kafka.QuestionTopics;
import dev.linchpin.connectors.records.AnswerPart;
import dev.linchpin.connectors.records.AnswerPart.Outcome;
import dev.linchpin.connectors.records.ChunkedAnswer;
import dev.linchpin.connectors.records.DashboardQuestion;
import dev.linchpin.connectors.records.NodeStanding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The dashboard's half of a question, through a real broker. */
@ExtendWith(DashboardFixtureExtension.class)
class QuestionRoutesTest {
  private static final String GRAPH = "/api/graphs/default/";
  private static final String DELETE_A = "{\"op\":\"delete-node\",\"node\":\"a\"}";
  private static final String BODY = "{\"events\":[" + DELETE_A + "]}";

  @Test
  void anyIdReachesTheJobAsItIs(DashboardFixture fixture) {
    try (MockJob job = new MockJob(fixture)) {
      fixture.start();
      List<String> ids =
          new ArrayList<>(List.of("a/b", "/", "a//b/", ".", "..", "../x", "100%", "%2F", "a+b c"));
      ids.addAll(List.of("a;b", "?#&=", "C:\\x", "two\nlines", "東京😀", "東".repeat(8192)));
      for (String id : ids) {
        String graph = id.length() > 100 ? "g" : id;
        for (String route : List.of("/nodes/", "/nodes?id=")) {
          var response = ask(get(fixture, "/api/graphs/" + encode(graph) + route + encode(id)));
          DashboardQuestion question = job.next(response);
          assertEquals(List.of(graph, id), List.of(question.graph(), question.text()));
          assertEquals(fixture.kafka.rankingsTopic(), question.job());
          job.send(ChunkedAnswer.node(question, 7, true, new NodeStanding(id, null, 2, 1)));
          assertEquals(id, LoopbackHttp.parse(response.join().body()).get("node").asText());
        }
      }
      // No server takes a NUL in a path.
      assertEquals("\0", assertAnswered(job, get(fixture, GRAPH + "nodes?id=%00")).text());
      assertEquals(400, ask(get(fixture, GRAPH + "nodes")).join().statusCode());
      for (String path : List.of("/page/../Dashboard.class", "/page/%2e%2e%2fDashboard.class")) {
        assertEquals(404, ask(get(fixture, path)).join().statusCode());
      }
    }
  }

  @Test
  void aMillionScoresArriveWhole(DashboardFixture fixture) {
    int count = 1_000_000;
    try (MockJob job = new MockJob(fixture)) {
      fixture.start();
      var pending = ask(get(fixture, GRAPH + "scores"));
      job.send(scores(job.next(pending), 7, count));
      HttpResponse<String> response = pending.join();
      assertEquals(List.of("7"), response.headers().allValues("Linchpin-Epoch"));
      assertEquals(
          response.body().getBytes(UTF_8).length,
          response.headers().firstValueAsLong("Content-Length").orElseThrow());
      Iterator<String> lines = response.body().lines().iterator();
      assertEquals("graph,epoch,rank,node,score,normalized", lines.next());
      for (int rank = 1; rank <= count; rank++) {
        assertEquals("default,7," + rank + ",😀" + rank + ",2,0.5", lines.next());
      }
      assertFalse(lines.hasNext());
    }
  }

  @Test
  void anAnswerThatLacksAPartIsAnErrorAndARepeatedPartIsNot(DashboardFixture fixture) {
    try (MockJob job = new MockJob(fixture)) {
      fixture.start("--question-timeout", "2s");
      Map<String, Integer> statusByParts =
          Map.of("7:0 7:0 7:1 7:2", 200, "7:0 7:2", 503, "7:0 8:1 8:2", 503, "7:0 7:1", 504);
      statusByParts.forEach(
          (parts, status) -> {
            var pending = ask(get(fixture, GRAPH + "scores"));
            String id = job.next(pending).id();
            job.send(new AnswerPart("another's", Outcome.ANSWERED, 7, 0, true, "?"));
            for (String part : parts.split(" ", -1)) {
              int index = part.charAt(2) - '0';
              job.send(
                  new AnswerPart(
                      id, Outcome.ANSWERED, part.charAt(0) - '0', index, index == 2, "#" + index));
            }
            HttpResponse<String> response = pending.join();
            assertEquals(status, response.statusCode(), parts);
            assertTrue(
                response.body().matches(status == 200 ? "#0#1#2" : "\\{\"error\":[^#]*"), parts);
          });
    }
  }

  @Test
  void refusalsKeepTheirCauseAndWaitingQuestionsAreLimited(DashboardFixture fixture) {
    try (MockJob job = new MockJob(fixture)) {
      fixture.start();
      Map<Outcome, Integer> statuses =
          Map.of(
              Outcome.INVALID, 400, Outcome.ABSENT, 404, Outcome.BUSY, 429, Outcome.TIMED_OUT, 504);
      List<Runnable> refusals = new ArrayList<>();
      statuses.forEach(
          (outcome, status) -> {
            var pending = ask(post(fixture, BODY));
            DashboardQuestion question = job.next(pending);
            refusals.add(
                () -> {
                  job.send(ChunkedAnswer.refusal(question, outcome, "why"));
                  assertEquals(status, pending.join().statusCode());
                  assertEquals("{\"error\":\"why\"}", pending.join().body());
                });
          });
      HttpResponse<String> fifth = ask(post(fixture, BODY)).join();
      assertEquals(429, fifth.statusCode());
      assertEquals(List.of("1"), fifth.headers().allValues("Retry-After"));
      assertAnswered(job, get(fixture, GRAPH + "nodes?search=a"));
      refusals.forEach(Runnable::run);
      assertAnswered(job, post(fixture, BODY));
    }
  }

  @Test
  void onlyAGoodBodyReachesTheJob(DashboardFixture fixture) {
    try (MockJob job = new MockJob(fixture)) {
      fixture.start();
      Map.of(
              "",
              "not JSON",
              "{\"events\":[",
              "not JSON",
              "[]",
              "must be like",
              "{\"events\":{}}",
              "must be like",
              "{\"events\":[7]}",
              "event 1: not a JSON object",
              "{\"events\":[" + DELETE_A + ",{\"op\":\"fail\"}]}",
              "event 2: unknown op",
              "{\"events\":[{\"source\":1,\"target\":2,\"weight\":0}]}",
              "not above 0",
              "{\"events\":[{\"op\":\"clear\",\"graph\":\"other\"}]}",
              "not the one in the path")
          .forEach(
              (body, cause) -> {
                HttpResponse<String> response = ask(post(fixture, body)).join();
                assertEquals(400, response.statusCode(), body);
                assertTrue(response.body().contains(cause), response.body());
              });
      String many = "{\"events\":[" + String.join(",", Collections.nCopies(1001, DELETE_A)) + "]}";
      assertEquals(413, ask(post(fixture, many)).join().statusCode());
      byte[] padded = (BODY + " ".repeat(256 * 1024)).getBytes(UTF_8);
      HttpRequest.Builder chunked =
          post(fixture, "")
              .POST(BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(padded)));
      assertEquals(413, ask(chunked).join().statusCode());

      String good = "{\"note\":[1],\"events\":[{\"source\":7.50,\"target\":\"b\",\"weight\":0.1}]}";
      assertEquals(
          List.of(Event.insert("7.50", "b").withWeight(new BigDecimal("0.1"))),
          assertAnswered(job, post(fixture, good)).events());
    }
  }

  @Test
  void aQuestionNeedsTheTokenAndThisSite(DashboardFixture fixture, @TempDir Path folder)
      throws IOException {
    try (MockJob job = new MockJob(fixture)) {
      Path token = Files.writeString(folder.resolve("token"), "secret");
      fixture.start("--http-token-file=" + token, "--http-url=https://ops.test/linchpin");
      assertEquals(401, ask(post(fixture, BODY)).join().statusCode());
      try (Socket socket = LoopbackHttp.open(fixture.port(), GRAPH + "what-if", "other.test")) {
        assertEquals(403, LoopbackHttp.status(socket));
      }
      HttpRequest.Builder whatIf = post(fixture, BODY).header("Authorization", "Bearer secret");
      HttpRequest.Builder scores =
          get(fixture, GRAPH + "scores").header("Authorization", "Bearer secret");
      for (HttpRequest.Builder foreign :
          List.of(
              whatIf.copy().header("Origin", "https://other.test"),
              whatIf.copy().header("Origin", "http://127.0.0.1:1"),
              whatIf.copy().header("Origin", "null"),
              whatIf.copy().headers("Sec-Fetch-Site", "same-site", "Sec-Fetch-Dest", "document"),
              scores.copy().headers("Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "image"))) {
        assertEquals(403, ask(foreign).join().statusCode());
      }
      HttpRequest.Builder form = whatIf.copy().setHeader("Content-Type", "text/plain");
      assertEquals(415, ask(form).join().statusCode());
      HttpRequest.Builder preflight = whatIf.copy().method("OPTIONS", BodyPublishers.noBody());
      assertEquals(405, ask(preflight).join().statusCode());

      // The first question on the topic, so none of those above got there.
      HttpRequest.Builder typedAddress =
          get(fixture, GRAPH + "nodes/a")
              .headers("Authorization", "Bearer secret", "Sec-Fetch-Site", "none");
      assertEquals("a", assertAnswered(job, typedAddress).text());
      assertAnswered(
          job, scores.copy().headers("Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document"));
      assertAnswered(job, whatIf.copy().header("Origin", fixture.url()));
      assertAnswered(job, whatIf.copy().header("Origin", "https://ops.test"));
    }
  }

  @Test
  void withoutItsTopicsAllElseWorksAndQuestionsBeginWhenTheyAppear(DashboardFixture fixture) {
    fixture.publish(SampleRecords.ranking("default", 1, "a"));
    fixture.start();
    HttpResponse<String> response = ask(get(fixture, GRAPH + "scores")).join();
    assertEquals(503, response.statusCode());
    assertTrue(response.body().contains(fixture.kafka.questionsTopic()), response.body());
    assertEquals("ok", fixture.json("/healthz").get("status").asText());
    try (MockJob job = new MockJob(fixture)) {
      LoopbackHttp.eventually().until(() -> takesQuestions(fixture));
      assertAnswered(job, get(fixture, GRAPH + "scores"));
    }
    assertEquals(1, fixture.terminal.stream().filter(line -> line.contains("questions")).count());
  }

  @Test
  void withoutTheRightsToItsTopicsEachSideSaysSoOnce(DashboardFixture fixture) {
    fixture.publish(SampleRecords.ranking("default", 1, "a"));
    List<String> notes = new ArrayList<>();
    assertTrue(QuestionTopics.prepareForJob(fixture.kafka, notes::add));
    String questions = fixture.kafka.questionsTopic();
    deny(fixture, questions, AclOperation.WRITE);
    LoopbackHttp.eventually()
        .until(() -> QuestionTopics.obstacleToAsking(fixture.kafka).isPresent());
    fixture.start();
    assertEquals(503, ask(post(fixture, BODY)).join().statusCode());
    assertEquals(1, fixture.json(GRAPH + "ranking").get("epoch").asInt());
    assertEquals("ok", fixture.json("/healthz").get("status").asText());
    assertEquals(1, fixture.terminal.size(), fixture.terminal.toString());
    assertTrue(fixture.terminal.get(0).contains("write the topic " + questions));

    // A job only reads questions, so it is not refused until it may do nothing with the topic.
    assertTrue(QuestionTopics.prepareForJob(fixture.kafka, notes::add));
    deny(fixture, questions, AclOperation.ALL);
    LoopbackHttp.eventually().until(() -> !QuestionTopics.prepareForJob(fixture.kafka, notes::add));
    assertFalse(QuestionTopics.prepareForJob(fixture.kafka, notes::add));
    assertEquals(1, notes.size(), notes.toString());
    assertTrue(notes.get(0).contains(questions), notes.get(0));
  }

  @Test
  void anOperatorCanSwitchQuestionsOff(DashboardFixture broker) {
    try (DashboardFixture fixture =
        new DashboardFixture(broker.kafka.bootstrapServers(), "--no-questions")) {
      fixture.start();
      HttpResponse<String> response = ask(post(fixture, BODY)).join();
      assertEquals(503, response.statusCode());
      assertTrue(response.body().contains("switched off"), response.body());
      assertEquals(List.of(), fixture.terminal);
    }
  }

  @Test
  void jobsWithOtherRankingsTopicsHaveOtherQuestionTopics() {
    KafkaSettings other = KafkaSettings.of("--rankings-topic", "roads");
    assertEquals("linchpin.questions", KafkaSettings.of().questionsTopic());
    assertEquals("roads.questions", other.questionsTopic());
    assertNotEquals(KafkaSettings.of().answersTopic(), other.answersTopic());
  }

  private static void deny(DashboardFixture fixture, String topic, AclOperation operation) {
    ResourcePattern resource = new ResourcePattern(ResourceType.TOPIC, topic, PatternType.LITERAL);
    List<AclBinding> acls =
        List.of(
            new AclBinding(
                resource, new AccessControlEntry("User:*", "*", AclOperation.ALL, ALLOW)),
            new AclBinding(resource, new AccessControlEntry("User:*", "*", operation, DENY)));
    try (AdminConnection kafka = new AdminConnection(fixture.kafka)) {
      kafka.await(kafka.admin().createAcls(acls).all());
    }
  }

  /** What the stream's first {@code health} event tells the page. */
  private static boolean takesQuestions(DashboardFixture fixture) {
    HttpRequest request = get(fixture, "/api/stream").build();
    try (Stream<String> lines =
        LoopbackHttp.CLIENT.sendAsync(request, BodyHandlers.ofLines()).join().body()) {
      String health = lines.filter(line -> line.contains("heard_at")).findFirst().orElseThrow();
      return health.contains("\"questions\":true");
    }
  }

  private static DashboardQuestion assertAnswered(MockJob job, HttpRequest.Builder request) {
    var pending = ask(request);
    DashboardQuestion question = job.next(pending);
    job.sendJson(question, 7, "{\"epoch\":7}");
    assertEquals("{\"epoch\":7}", pending.join().body());
    return question;
  }

  /** The ids hold surrogate pairs, at which the end of a part may fall. */
  private static ChunkedAnswer scores(DashboardQuestion question, long epoch, int count) {
    return ChunkedAnswer.scores(
        question,
        epoch,
        Metric.BETWEENNESS,
        IntStream.rangeClosed(1, count)
            .mapToObj(rank -> new Ranking.Entry(rank, "😀" + rank, null, 2, 0.5, null, null))
            .iterator());
  }

  private static HttpRequest.Builder get(DashboardFixture fixture, String path) {
    return HttpRequest.newBuilder(URI.create(fixture.url() + path));
  }

  private static HttpRequest.Builder post(DashboardFixture fixture, String body) {
    return get(fixture, GRAPH + "what-if")
        .header("Content-Type", "application/json; charset=utf-8")
        .POST(BodyPublishers.ofString(body));
  }

  private static CompletableFuture<HttpResponse<String>> ask(HttpRequest.Builder request) {
    return LoopbackHttp.CLIENT.sendAsync(request.build(), BodyHandlers.ofString());
  }
}
