package dev.linchpin.benchmarks.sections;

import static dev.linchpin.benchmarks.harness.MarkdownTable.time;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.linchpin.Event;
import dev.linchpin.Ranking;
import dev.linchpin.WhatIf;
import dev.linchpin.benchmarks.harness.BenchmarkContext;
import dev.linchpin.benchmarks.harness.BenchmarkedJob;
import dev.linchpin.benchmarks.harness.LargeGraph;
import dev.linchpin.benchmarks.harness.MarkdownTable;
import dev.linchpin.benchmarks.harness.MeasuredDurations;
import dev.linchpin.benchmarks.harness.ResultChecks;
import dev.linchpin.connectors.records.EventJson;
import dev.linchpin.connectors.records.WhatIfJson;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;

/**
 * Times the events of a large live graph while one client asks it questions without a pause. Each
 * answer is checked against the ranking of the epoch that it names.
 */
public final class LiveQuestionsBenchmark {
  private static final int EVENTS_PER_SECOND = 20;
  private static final int TIMED_OUT = 504;

  private final BenchmarkedJob job;
  private final LargeGraph graph;
  private final String topNode;
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Random random = new Random(1);

  /** Asks one question, and returns its checked answer's seconds, or NaN if it timed out. */
  private interface Asker {
    double ask() throws IOException, InterruptedException;
  }

  private interface AnswerCheck {
    void check(String body) throws IOException, InterruptedException;
  }

  private LiveQuestionsBenchmark(BenchmarkedJob job, LargeGraph graph, String topNode) {
    this.job = job;
    this.graph = graph;
    this.topNode = topNode;
  }

  public static void run(BenchmarkContext context) throws Exception {
    LargeGraph graph = LargeGraph.powerLaw(context.sizeOrSmoke(context.largeGraphNodes(), 2000));
    int seconds = context.sizeOrSmoke(20, 1);
    MarkdownTable table =
        new MarkdownTable(
            "%d events a second for %d s, on %,d edges in `run --sampling pairs`. The delay is to an uncommitted reader."
                .formatted(EVENTS_PER_SECOND, seconds, graph.edgeCount()),
            "Asked meanwhile",
            "Delay, p50",
            "p99",
            "p50 over none",
            "Answers",
            "Median answer");
    List<String> flags =
        List.of(
            "--sampling=pairs",
            "--samples=" + context.sizeOrSmoke(100_000, 500),
            "--question-timeout=10s");
    try (BenchmarkedJob job = new BenchmarkedJob("3g", flags)) {
      String topNode = job.sendAndAwaitRanking(graph.edges()).ranking().top().get(0).node();
      for (Event event : graph.churn(context.sizeOrSmoke(3000, 4), 0)) {
        job.sendAndAwaitRanking(List.of(event));
      }
      new LiveQuestionsBenchmark(job, graph, topNode).measure(seconds, table);
    }
  }

  private void measure(int seconds, MarkdownTable table) throws Exception {
    // A short first round lets the job compile the code of each kind of question.
    for (Asker asker : askers().values()) {
      timeEvents(Math.max(1, seconds / 5), asker, new MeasuredDurations());
    }
    double undisturbed = Double.NaN;
    for (Map.Entry<String, Asker> kind : askers().entrySet()) {
      MeasuredDurations answers = new MeasuredDurations();
      MeasuredDurations delays = timeEvents(seconds, kind.getValue(), answers);
      undisturbed = Double.isNaN(undisturbed) ? delays.median() : undisturbed;
      table.row(
          kind.getKey(),
          time(delays.median()),
          time(delays.quantile(0.99)),
          MarkdownTable.ratio(delays.median() / undisturbed),
          answers.count(),
          time(answers.count() == 0 ? Double.NaN : answers.median()));
    }
  }

  private Map<String, Asker> askers() {
    Map<String, Asker> askers = new LinkedHashMap<>();
    askers.put(
        "nothing",
        () -> {
          Thread.sleep(100);
          return Double.NaN;
        });
    // Questions take a core while they last. This row shows what that alone does to the delay.
    askers.put("nothing, but a core is busy", LiveQuestionsBenchmark::keepCoreBusy);
    askers.put("a random node", () -> lookUp(Integer.toString(random.nextInt(graph.nodes()))));
    askers.put("the top node", () -> lookUp(topNode));
    askers.put("all scores", () -> ask(request("scores"), this::checkScores));
    askers.put(
        "what if a link is added",
        () -> whatIf(graph.randomInserts(1, random.nextLong(), false).get(0)));
    askers.put("what if the top node fails", () -> whatIf(Event.deleteNode(topNode)));
    return askers;
  }

  private static double keepCoreBusy() {
    for (long start = System.nanoTime(); MeasuredDurations.secondsSince(start) < 0.1; ) {
      Thread.onSpinWait();
    }
    return Double.NaN;
  }

  private MeasuredDurations timeEvents(int seconds, Asker asker, MeasuredDurations answers)
      throws Exception {
    long before = job.sentEvents();
    List<Event> events = graph.churn(EVENTS_PER_SECOND * seconds, before);
    CompletableFuture<long[]> sent =
        CompletableFuture.supplyAsync(
            () -> job.sendAtRate(events, EVENTS_PER_SECOND), task -> new Thread(task).start());
    while (!sent.isDone()) {
      double answered = asker.ask();
      // An answer that came only once the events had ended says nothing about a busy graph.
      if (!Double.isNaN(answered) && !sent.isDone()) {
        answers.add(answered);
      }
    }
    return job.arrivals().delays(before, sent.get());
  }

  private double lookUp(String node) throws IOException, InterruptedException {
    return ask(
        request("nodes/" + node),
        body -> {
          JsonNode answer = new ObjectMapper().readTree(body);
          checkStanding(
              answer.get("epoch").asLong(),
              node,
              answer.get("rank").asInt(),
              answer.get("score").asDouble());
        });
  }

  private double whatIf(Event change) throws IOException, InterruptedException {
    String events = "{\"events\":[" + new String(EventJson.write(change), UTF_8) + "]}";
    return ask(
        request("what-if")
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(events)),
        body -> {
          WhatIf answer = WhatIfJson.read(body.getBytes(UTF_8));
          for (WhatIf.Entry entry : answer.top()) {
            int rank = Objects.requireNonNull(entry.previousRank());
            checkStanding(answer.epoch(), entry.node(), rank, entry.previousScore());
          }
        });
  }

  private void checkScores(String csv) throws InterruptedException {
    ResultChecks.require(csv.lines().count() == graph.nodes() + 1, "some scores are missing");
    for (String line : csv.lines().skip(1).limit(100).toList()) {
      String[] cells = line.split(",", -1);
      checkStanding(
          Long.parseLong(cells[1]),
          cells[3],
          Integer.parseInt(cells[2]),
          Double.parseDouble(cells[4]));
    }
  }

  /** A node has its rank and score in the epoch's top, or else is below all of the top. */
  private void checkStanding(long epoch, String node, int rank, double score)
      throws InterruptedException {
    List<Ranking.Entry> top = job.arrivals().awaitEpoch(epoch).top();
    Ranking.Entry entry = top.get(Math.min(rank, top.size()) - 1);
    ResultChecks.require(
        rank <= top.size()
            ? entry.node().equals(node) && entry.score() == score
            : top.stream().noneMatch(other -> other.node().equals(node)) && score <= entry.score(),
        "node %s has rank %d and score %s in epoch %d, beside %s"
            .formatted(node, rank, score, epoch, entry));
  }

  private HttpRequest.Builder request(String route) {
    return HttpRequest.newBuilder(URI.create(job.dashboard() + "/api/graphs/default/" + route));
  }

  private double ask(HttpRequest.Builder request, AnswerCheck answerCheck)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    HttpResponse<String> response =
        client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    double seconds = MeasuredDurations.secondsSince(start);
    if (response.statusCode() == TIMED_OUT) {
      return Double.NaN;
    }
    ResultChecks.require(response.statusCode() == 200, "the job refused a question");
    answerCheck.check(response.body());
    return seconds;
  }
}
