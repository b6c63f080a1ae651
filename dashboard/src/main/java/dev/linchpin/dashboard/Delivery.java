package dev.linchpin.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one Alertmanager told of what fires and what has resolved, on a thread of its own.
 *
 * <p>It sends state, not a queue: what changed at once, and everything again at intervals and after
 * any failure. So an outage costs no memory, and neither side's restart loses an alert. Nothing is
 * sent while the alerts topic is being read back, since those states have passed.
 */
final class Delivery implements AutoCloseable {
  static final Duration RESEND_EVERY = Duration.ofSeconds(15);

  private static final Logger LOG = LoggerFactory.getLogger(Delivery.class);
  private static final String PATH = "/api/v2/alerts";
  private static final int BATCH = 200;
  private static final long LOOK_MILLIS = 100;
  private static final long LONGEST_PAUSE_MILLIS = 5_000;
  private static final Duration ANSWER = Duration.ofSeconds(10);
  private static final Duration LAST_TRY = Duration.ofSeconds(2);

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(ANSWER).build();
  private final String name;
  private final @Nullable String credentials;
  private final View view;
  private final Duration resendEvery;
  private final CountDownLatch closing = new CountDownLatch(1);
  private final Thread thread = Threads.named("delivery", this::run);
  private String dashboard = "";
  private long delivered;
  private Instant resendAt = Instant.MIN;
  private volatile Outcome outcome;

  /**
   * How delivery is going.
   *
   * @param url the Alertmanager, without its password
   * @param problem why the last attempt failed, if it did
   * @param failures how many attempts have failed
   */
  record Outcome(String url, @Nullable String problem, long failures) {}

  Delivery(URI url, View view, Duration resendEvery) {
    String host = url.getPort() < 0 ? url.getHost() : url.getHost() + ":" + url.getPort();
    this.name = url.getScheme() + "://" + host + url.getRawPath().replaceFirst(PATH + "$", "");
    this.credentials = url.getUserInfo();
    this.view = view;
    this.resendEvery = resendEvery;
    this.outcome = new Outcome(name, null, 0);
  }

  /** Starts to send, with links to the dashboard at this URL. */
  void start(String dashboardUrl) {
    dashboard = dashboardUrl;
    thread.start();
  }

  Outcome outcome() {
    return outcome;
  }

  /** Makes one last attempt at what is not yet delivered, and stops. */
  @Override
  public void close() {
    closing.countDown();
    Threads.end(thread, LAST_TRY);
  }

  private void run() {
    try {
      long pause = LOOK_MILLIS;
      boolean last = false;
      while (!last) {
        last = closing.await(pause, TimeUnit.MILLISECONDS);
        if (view.alertsFeed().current()) {
          pause = deliver() ? LOOK_MILLIS : Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
        }
      }
    } catch (InterruptedException e) {
      LOG.warn("Stopped before Alertmanager at {} answered", name);
    }
  }

  /** Returns false if the attempt should be repeated. */
  private boolean deliver() throws InterruptedException {
    Instant now = Instant.now();
    long version = view.alerts().version();
    boolean everything = !now.isBefore(resendAt);
    if (!everything && version == delivered) {
      return true;
    }
    List<Alerts.Spell> due = view.alerts().due(everything ? 0 : delivered, now.toEpochMilli());
    String problem = null;
    // An empty batch is sent too, so that a wrong URL shows before the first alert is at stake.
    for (int from = 0; from < Math.max(1, due.size()); from += BATCH) {
      try {
        int status = post(due.subList(from, Math.min(due.size(), from + BATCH)), now);
        if (status == 400) {
          // It has stored the valid ones, and would refuse the others again.
          problem = "it refused some alerts as invalid (HTTP 400); see its log";
        } else if (status / 100 != 2) {
          return failed("it answered HTTP " + status + hint(status));
        }
      } catch (IOException e) {
        return failed(explain(e));
      }
    }
    delivered = version;
    resendAt = everything ? now.plus(resendEvery) : resendAt;
    report(problem);
    return true;
  }

  private int post(List<Alerts.Spell> batch, Instant now) throws IOException, InterruptedException {
    byte[] body =
        ApiJson.write(batch.stream().map(each -> Notification.of(each, now, dashboard)).toList());
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(name + PATH))
            .timeout(ANSWER)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofByteArray(body));
    if (credentials != null) {
      String encoded = Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8));
      request.header("Authorization", "Basic " + encoded);
    }
    return client.send(request.build(), HttpResponse.BodyHandlers.discarding()).statusCode();
  }

  private boolean failed(String problem) {
    resendAt = Instant.MIN;
    report(problem);
    return false;
  }

  private void report(@Nullable String problem) {
    if (problem != null && !problem.equals(outcome.problem())) {
      LOG.warn("Cannot deliver alerts to {}: {}. Linchpin keeps trying.", name, problem);
    } else if (problem == null && outcome.problem() != null) {
      LOG.info("Alerts reach {} again.", name);
    }
    outcome = new Outcome(name, problem, outcome.failures() + (problem == null ? 0 : 1));
  }

  private static String hint(int status) {
    return switch (status) {
      case 401, 403 -> "; give --alertmanager as https://USER:PASSWORD@HOST";
      case 404, 405 -> "; give --alertmanager the address of its web page";
      default -> "";
    };
  }

  private static String explain(IOException failure) {
    if (failure instanceof HttpTimeoutException) {
      return "it does not answer";
    }
    return failure instanceof ConnectException
        ? "no connection can be made"
        : "the connection failed (" + failure.getMessage() + ")";
  }
}
