package dev.linchpin.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.connectors.records.AlertJson;
import dev.linchpin.connectors.records.RankingJson;
import io.javalin.http.Context;
import io.javalin.http.ServiceUnavailableResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The server-sent events of {@code /api/stream}.
 *
 * <p>Each reader has a thread, which takes the newest state whenever its socket has room. A slow
 * one therefore skips rankings and blocks only itself, and no queue grows for it. One that takes
 * nothing for Jetty's idle timeout, 30 seconds, is dropped.
 */
final class Streams implements AutoCloseable {
  static final int MOST = 200;

  private static final Logger LOG = LoggerFactory.getLogger(Streams.class);
  private static final long PACE_MILLIS = 100;
  private static final long HEALTH_MILLIS = 1_000;

  private final View view;
  private final Function<@Nullable String, Overview> overview;
  private final Semaphore places = new Semaphore(MOST);
  private final CountDownLatch closing = new CountDownLatch(1);

  /**
   * Where the entries of a ranking's top stood a little earlier.
   *
   * @param graph the graph's name
   * @param ranks for each entry, its rank then, or null if it was not listed
   */
  record Movement(String graph, List<@Nullable Integer> ranks) {}

  Streams(View view, Function<@Nullable String, Overview> overview) {
    this.view = view;
    this.overview = overview;
  }

  /** Answers a request, and returns when the reader has gone. */
  void serve(Context request) throws InterruptedException {
    if (!places.tryAcquire()) {
      throw new ServiceUnavailableResponse(
          MOST + " streams are open already. Start another 'linchpin serve' for more readers.");
    }
    try {
      request.contentType("text/event-stream; charset=utf-8").header("X-Accel-Buffering", "no");
      stream(request.res().getOutputStream(), request.queryParam("graph"));
    } catch (IOException e) {
      LOG.debug("A reader has gone", e);
    } finally {
      places.release();
    }
  }

  @Override
  public void close() {
    closing.countDown();
  }

  private void stream(OutputStream out, @Nullable String graph)
      throws IOException, InterruptedException {
    long rankings = 0;
    long alerts = view.alerts().version();
    Instant healthAt = Instant.MIN;
    out.write("retry: 1000\n\n".getBytes(UTF_8));
    do {
      for (Board.Latest latest : view.board().since(rankings, graph)) {
        send(out, "ranking", RankingJson.write(latest.ranking()));
        send(out, "movement", ApiJson.write(movement(latest)));
        rankings = Math.max(rankings, latest.version());
      }
      List<Alerts.Spell> news = view.alerts().recent(alerts, graph);
      for (int i = news.size() - 1; i >= 0; i--) {
        send(out, "alert", AlertJson.write(news.get(i).last()));
        alerts = news.get(i).version();
      }
      if (Instant.now().isAfter(healthAt)) {
        send(out, "health", ApiJson.write(overview.apply(graph)));
        healthAt = Instant.now().plusMillis(HEALTH_MILLIS);
      }
      out.flush();
    } while (!closing.await(PACE_MILLIS, TimeUnit.MILLISECONDS));
  }

  private static Movement movement(Board.Latest latest) {
    Point earlier = latest.earlier();
    return new Movement(
        latest.ranking().graph(),
        latest.ranking().top().stream()
            .limit(Point.ENTRIES)
            .map(entry -> earlier == null ? entry.previousRank() : earlier.rank(Item.of(entry)))
            .toList());
  }

  private static void send(OutputStream out, String event, byte[] json) throws IOException {
    out.write(("event: " + event + "\ndata: ").getBytes(UTF_8));
    out.write(json);
    out.write("\n\n".getBytes(UTF_8));
  }
}
