package dev.linchpin.dashboard;

import com.fasterxml.jackson.databind.util.RawValue;
import dev.linchpin.Ranking;
import dev.linchpin.connectors.records.AlertJson;
import dev.linchpin.connectors.records.RankingJson;
import io.javalin.config.RoutesConfig;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The read-only HTTP API. */
final class Api {
  private final View view;
  private final List<Delivery> deliveries;

  record AlertList(int firingCount, List<RawValue> firing, List<RawValue> recent) {}

  Api(View view, List<Delivery> deliveries) {
    this.view = view;
    this.deliveries = deliveries;
  }

  void addTo(RoutesConfig routes) {
    routes.get("/api/graphs", request -> json(request, view.board().health(null, Instant.now())));
    routes.get("/api/graphs/{graph}/ranking", this::ranking);
    routes.get("/api/history", this::history);
    routes.get("/api/alerts", this::alerts);
    routes.get("/api/rejected", request -> json(request, view.rejections().summary()));
    routes.get("/metrics", this::metrics);
    routes.get("/healthz", this::health);
    routes.head("/healthz", this::health);
    routes.exception(
        HttpResponseException.class,
        (refusal, request) ->
            json(
                request.status(refusal.getStatus()),
                Map.of("error", String.valueOf(refusal.getMessage()))));
  }

  private void ranking(Context request) {
    Ranking ranking = view.board().ranking(request.pathParam("graph"));
    if (ranking == null) {
      throw new NotFoundResponse("That graph has no ranking yet. /api/graphs lists the graphs.");
    }
    json(request, ApiJson.verbatim(RankingJson.write(ranking)));
  }

  private void history(Context request) {
    String graph = Objects.requireNonNullElse(request.queryParam("graph"), "default");
    Range range =
        Range.named(Objects.requireNonNullElse(request.queryParam("range"), "5m"))
            .orElseThrow(() -> new BadRequestResponse("range must be 5m, 1h or 1d."));
    String node = request.queryParam("node");
    Item asked = node == null ? null : new Item(node, request.queryParam("target"));
    json(request, Chart.of(view.board().history(graph, range), asked));
  }

  private void alerts(Context request) {
    String graph = request.queryParam("graph");
    int limit = limit(request.queryParam("limit"));
    List<Alerts.Spell> firing = view.alerts().firing(graph);
    json(
        request,
        new AlertList(
            firing.size(), records(firing, limit), records(view.alerts().recent(0, graph), limit)));
  }

  private void metrics(Context request) throws IOException {
    request
        .contentType(Metrics.CONTENT_TYPE)
        .result(Metrics.scrape(view, deliveries, Instant.now()));
  }

  private void health(Context request) {
    String status = !view.connected() ? "no-kafka" : view.current() ? "ok" : "starting";
    request.status(status.equals("ok") ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE);
    json(request, Map.of("status", status));
  }

  private static int limit(@Nullable String text) {
    if (text != null && !text.matches("\\d{1,9}")) {
      throw new BadRequestResponse("limit must be a count, such as 100.");
    }
    return text == null ? Alerts.RECENT : Integer.parseInt(text);
  }

  private static List<RawValue> records(List<Alerts.Spell> spells, int limit) {
    return spells.stream()
        .limit(limit)
        .map(spell -> ApiJson.verbatim(AlertJson.write(spell.last())))
        .toList();
  }

  private static void json(Context request, Object answer) {
    request.contentType("application/json").result(ApiJson.write(answer));
  }
}
