package dev.linchpin.dashboard.http;

import dev.linchpin.BadEventException;
import dev.linchpin.Event;
import dev.linchpin.connectors.decode.json.WhatIfRequestDecoder;
import dev.linchpin.connectors.records.DashboardQuestion;
import dev.linchpin.dashboard.questions.AnswerBuffer;
import dev.linchpin.dashboard.questions.QuestionClient;
import dev.linchpin.dashboard.questions.UnansweredException;
import io.javalin.config.RoutesConfig;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The routes that the job answers: a node, a search, all scores, and a what-if. */
public final class QuestionRoutes {
  private static final Logger LOG = LoggerFactory.getLogger(QuestionRoutes.class);

  /** Written again as a question, a body may triple, and must still fit a Kafka record. */
  private static final int MAX_BODY_BYTES = 256 * 1024;

  private static final int MAX_EVENTS = 1_000;
  private static final Duration BODY_TIMEOUT = Duration.ofSeconds(10);

  private final QuestionClient client;
  private final AccessCheck access;

  public QuestionRoutes(QuestionClient client, AccessCheck access) {
    this.client = client;
    this.access = access;
  }

  public void addTo(RoutesConfig routes) {
    routes.get(
        "/api/graphs/{graph}/nodes/{node}",
        request -> ask(request, DashboardQuestion.Kind.NODE, request.pathParam("node"), List.of()));
    routes.get("/api/graphs/{graph}/nodes", this::nodesByQuery);
    routes.get(
        "/api/graphs/{graph}/scores",
        request -> ask(request, DashboardQuestion.Kind.SCORES, "", List.of()));
    routes.post("/api/graphs/{graph}/what-if", this::whatIf);
  }

  /** Clients rewrite a path segment such as {@code ..}, so a query can name a node as well. */
  private void nodesByQuery(Context request) throws IOException, InterruptedException {
    String id = request.queryParam("id");
    String search = request.queryParam("search");
    if (id != null) {
      ask(request, DashboardQuestion.Kind.NODE, id, List.of());
    } else if (search != null) {
      ask(request, DashboardQuestion.Kind.SEARCH, search, List.of());
    } else {
      throw new BadRequestResponse("Give ?search=TEXT or ?id=NODE. For all nodes, get scores.");
    }
  }

  private void whatIf(Context request) throws IOException, InterruptedException {
    access.refuseOtherSites(request);
    // A browser sends this type to another site only after a preflight, which is always refused.
    String type = Objects.requireNonNullElse(request.contentType(), "");
    if (!type.split(";", -1)[0].strip().equalsIgnoreCase("application/json")) {
      throw refusal(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE, "Send the header 'Content-Type: application/json'.");
    }
    List<Event> events;
    try {
      events = WhatIfRequestDecoder.decode(readBody(request), request.pathParam("graph"));
    } catch (BadEventException e) {
      throw new BadRequestResponse(String.valueOf(e.getMessage()));
    }
    if (events.size() > MAX_EVENTS) {
      throw tooLarge();
    }
    ask(request, DashboardQuestion.Kind.WHAT_IF, "", events);
  }

  private void ask(Context request, DashboardQuestion.Kind kind, String text, List<Event> events)
      throws IOException, InterruptedException {
    access.refuseOtherSites(request);
    try {
      client.ask(
          request.pathParam("graph"), kind, text, events, answer -> send(request, kind, answer));
    } catch (UnansweredException e) {
      HttpStatus status =
          switch (e.outcome()) {
            case INVALID -> HttpStatus.BAD_REQUEST;
            case ABSENT -> HttpStatus.NOT_FOUND;
            case BUSY -> HttpStatus.TOO_MANY_REQUESTS;
            case TIMED_OUT -> HttpStatus.GATEWAY_TIMEOUT;
            case UNAVAILABLE, ANSWERED -> HttpStatus.SERVICE_UNAVAILABLE;
          };
      if (status == HttpStatus.TOO_MANY_REQUESTS) {
        request.header("Retry-After", "1");
      }
      throw refusal(status, String.valueOf(e.getMessage()));
    }
  }

  private static void send(Context request, DashboardQuestion.Kind kind, AnswerBuffer answer) {
    if (kind == DashboardQuestion.Kind.SCORES) {
      request.contentType("text/csv; charset=utf-8");
      request.header(
          "Content-Disposition", "attachment; filename=\"scores-" + answer.epoch() + ".csv\"");
    } else {
      request.contentType("application/json");
    }
    request.header("Linchpin-Epoch", Long.toString(answer.epoch()));
    // With the length, every client can tell a broken connection from the answer's end.
    request.res().setContentLengthLong(answer.length());
    try {
      answer.writeTo(request.res().getOutputStream());
    } catch (IOException e) {
      LOG.debug("A reader has gone", e);
    }
  }

  /** Counts the bytes as they come, since a chunked request declares no length. */
  private static byte[] readBody(Context request) {
    byte[] body = new byte[MAX_BODY_BYTES + 1];
    int length = 0;
    long deadline = System.nanoTime() + BODY_TIMEOUT.toNanos();
    try {
      InputStream in = request.req().getInputStream();
      while (System.nanoTime() - deadline < 0) {
        int count = in.read(body, length, body.length - length);
        if (count < 0) {
          return Arrays.copyOf(body, length);
        }
        length += count;
        if (length > MAX_BODY_BYTES) {
          throw tooLarge();
        }
      }
    } catch (IOException e) {
      LOG.debug("A body ended early", e);
    }
    throw refusal(HttpStatus.REQUEST_TIMEOUT, "The body did not arrive whole and in time.");
  }

  private static HttpResponseException tooLarge() {
    return refusal(
        HttpStatus.CONTENT_TOO_LARGE,
        "A what-if takes up to %d events in %d KB. For more, use 'linchpin what-if' on a file."
            .formatted(MAX_EVENTS, MAX_BODY_BYTES / 1024));
  }

  private static HttpResponseException refusal(HttpStatus status, String message) {
    return new HttpResponseException(status.getCode(), message);
  }
}
