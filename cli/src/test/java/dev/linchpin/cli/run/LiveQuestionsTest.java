package dev.linchpin.cli.run;

import static dev.linchpin.dashboard.LoopbackHttp.encode;
import static dev.linchpin.dashboard.LoopbackHttp.json;
import static dev.linchpin.testing.ReferenceModel.assertScore;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.linchpin.Engine;
import dev.linchpin.Event;
import dev.linchpin.Options;
import dev.linchpin.Ranking;
import dev.linchpin.Sampling;
import dev.linchpin.connectors.records.EventJson;
import dev.linchpin.dashboard.LoopbackHttp;
import dev.linchpin.testing.ReferenceModel;
import dev.linchpin.testing.ReferencePairCounts;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Questions over HTTP to the real job, through its own dashboard and through {@code serve}. */
class LiveQuestionsTest {
  private static final String GRAPH = "/api/graphs/default/";
  private static final String HUB = "a/b %2F.";
  private static final int TOP = 5;
  private static final List<Event> EVENTS = network();
  private static final List<Event> FAILED =
      Stream.concat(EVENTS.stream(), Stream.of(Event.deleteNode(HUB))).toList();

  @TempDir private Path folder;

  @Test
  void exactAnswersAreThoseOfTheNaiveModel() throws Exception {
    check(
        "",
        Options.builder().build(),
        events -> ReferenceModel.of(Options.builder().build(), events).scores());
  }

  @Test
  void soAreThoseForSomeSources() throws Exception {
    Files.writeString(folder.resolve("sources.csv"), "node,weight\nt3,5\nn17,2\nn40,0.5\n");
    Options options = Options.builder().sources(Map.of("t3", 5, "n17", 2, "n40", 0.5)).build();
    check(" --sources sources.csv", options, events -> ReferenceModel.of(options, events).scores());
  }

  @Test
  void answersFromPairsAreThoseOfAFreshComputation() throws Exception {
    Options options = Options.builder().sampling(Sampling.PAIRS).samples(300).top(1000).build();
    check(
        " --sampling pairs --samples 300",
        options,
        events ->
            Engine.create(options).apply(events).top().stream()
                .collect(Collectors.toMap(Ranking.Entry::node, Ranking.Entry::score)));
  }

  private void check(
      String flags, Options options, Function<List<Event>, Map<String, Double>> scoresOf)
      throws Exception {
    boolean exact = options.sampling() != Sampling.PAIRS;
    Files.writeString(folder.resolve("edges.jsonl"), toJson(EVENTS, "\n"));
    String command =
        "run --kafka-port 0 --http-port 0 --parallelism 2 --input edges.jsonl --output json --top ";
    try (CommandProcess run = new CommandProcess(folder, command + TOP + flags);
        CommandProcess serve =
            new CommandProcess(folder, "serve --http-port 0 --bootstrap-servers " + run.kafka())) {
      long epoch = run.rankingOf(EVENTS.size()).epoch();
      Map<String, Double> real = scoresOf.apply(EVENTS);
      Map<String, Double> failed = scoresOf.apply(FAILED);
      for (String url : List.of(run.dashboard() + GRAPH, serve.dashboard() + GRAPH)) {
        JsonNode whatIf = LoopbackHttp.parse(whatIf(url, Event.deleteNode(HUB)).body());
        assertEquals(epoch, whatIf.path("epoch").asLong(), whatIf.toString());
        assertEquals(exact, whatIf.get("exact").asBoolean());
        checkWhatIf(whatIf, real, failed);
        // These come after the what-if, which must have left the real scores as they were.
        checkScores(url, epoch, real);
        checkNodes(url, epoch, options, real);

        assertEquals(400, whatIf(url, Event.deleteNode("absent")).statusCode());
        assertEquals(400, whatIf(url, Event.delete("t1", "t3")).statusCode());
        assertEquals(404, LoopbackHttp.get(url + "nodes/absent").statusCode());
        assertEquals(404, LoopbackHttp.get(url.replace("default", "none") + "scores").statusCode());
        assertEquals(List.of(HUB), texts(json(url + "nodes?search=A%2FB").get("nodes")));
      }
      assertEquals(epoch, json(run.dashboard() + GRAPH + "ranking").get("epoch").asLong());
      assertFalse(run.err().contains("questions"), run.err());
    }
  }

  private static void checkWhatIf(
      JsonNode whatIf, Map<String, Double> real, Map<String, Double> failed) {
    List<String> gainers =
        failed.keySet().stream()
            .sorted(Comparator.comparing(node -> real.get(node) - failed.get(node)))
            .limit(TOP)
            .toList();
    assertEquals(order(failed).subList(0, TOP), whatIf.get("top").findValuesAsText("node"));
    assertEquals(gainers, whatIf.get("gainers").findValuesAsText("node"));
    for (JsonNode entry : whatIf.get("top")) {
      String node = entry.get("node").asText();
      assertScore(failed.get(node), entry.get("score").asDouble(), entry::toString);
      assertScore(real.get(node), entry.get("previous_score").asDouble(), entry::toString);
      assertEquals(order(real).indexOf(node) + 1, entry.get("previous_rank").asInt());
    }
    assertEquals(List.of("t1", "t2", "t3"), texts(whatIf.at("/stranded/nodes")));
  }

  private static void checkScores(String url, long epoch, Map<String, Double> real) {
    List<String> lines = LoopbackHttp.get(url + "scores").body().lines().toList();
    assertEquals("graph,epoch,rank,node,score,normalized", lines.get(0));
    assertEquals(real.size() + 1, lines.size());
    List<String> order = order(real);
    for (int rank = 1; rank < lines.size(); rank++) {
      String line = lines.get(rank);
      String node = order.get(rank - 1);
      assertTrue(line.startsWith("default,%d,%d,%s,".formatted(epoch, rank, node)), line);
      assertScore(real.get(node), Double.parseDouble(line.split(",", -1)[4]), () -> line);
    }
  }

  private static void checkNodes(
      String url, long epoch, Options options, Map<String, Double> real) {
    ReferenceModel model = ReferenceModel.of(Options.builder().build(), EVENTS);
    for (String node : List.of(HUB, "t1", "t3", "n17")) {
      JsonNode answer = json(url + "nodes/" + encode(node));
      assertEquals(epoch, answer.get("epoch").asLong());
      assertEquals(options.sampling() != Sampling.PAIRS, answer.get("exact").asBoolean());
      assertEquals(order(real).indexOf(node) + 1, answer.get("rank").asInt(), node);
      assertScore(real.get(node), answer.get("score").asDouble(), answer::toString);
      assertScore(
          real.get(node) / ReferencePairCounts.total(options, model.nodes(), node),
          answer.get("normalized").asDouble(),
          () -> node);
      assertEquals(
          model.edges().stream()
              .filter(edge -> edge.source().equals(node) || edge.target().equals(node))
              .count(),
          answer.get("degree").asLong());
      assertEquals(model.cutsOff(node), answer.get("cuts_off").asInt(), node);
    }
  }

  /** Best first, and by id within a tie. */
  private static List<String> order(Map<String, Double> scores) {
    return scores.keySet().stream()
        .sorted(
            Comparator.<String>comparingLong(node -> -Math.round(scores.get(node) * 1e6))
                .thenComparing(ReferenceModel.BY_BYTES))
        .toList();
  }

  /** A ring with chords, a hub that shortens it, and a tail that hangs on the hub. */
  private static List<Event> network() {
    List<Event> events = new ArrayList<>();
    Random random = new Random(1);
    for (int i = 0; i < 60; i++) {
      events.add(Event.insert("n" + i, "n" + (i + 1) % 60));
      if (i % 7 == 0) {
        events.add(Event.insert("n" + i, "n" + (i + 2 + random.nextInt(57)) % 60));
        events.add(Event.insert(HUB, "n" + (i + 3)));
      }
    }
    events.addAll(
        List.of(Event.insert(HUB, "t1"), Event.insert("t1", "t2"), Event.insert("t2", "t3")));
    return events;
  }

  private static HttpResponse<String> whatIf(String url, Event event) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url + "what-if"))
            .version(HttpClient.Version.HTTP_1_1)
            .header("Content-Type", "application/json")
            .POST(BodyPublishers.ofString("{\"events\":[" + toJson(List.of(event), ",") + "]}"))
            .build();
    return HttpClient.newHttpClient().send(request, BodyHandlers.ofString());
  }

  private static String toJson(List<Event> events, String separator) {
    return events.stream()
        .map(event -> new String(EventJson.write(event), UTF_8))
        .collect(joining(separator));
  }

  private static List<String> texts(JsonNode list) {
    return list.valueStream().map(JsonNode::asText).toList();
  }
}
