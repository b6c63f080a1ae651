package dev.linchpin.dashboard;

import dev.linchpin.connectors.kafka.Connection;
import dev.linchpin.connectors.kafka.KafkaSettings;
import dev.linchpin.connectors.settings.UserError;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.util.JavalinException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** The running dashboard: the page, the API, the metrics and the delivery of alerts. */
public final class Dashboard implements AutoCloseable {
  private static final Duration REBUILD = Duration.ofSeconds(10);

  /** Threads that open streams can never take, so that the API always answers. */
  private static final int OTHER_THREADS = 50;

  private final InetAddress address;
  private final List<Delivery> deliveries;
  private final Streams streams;
  private final Javalin server;
  private final Follower follower;

  private Dashboard(DashboardSettings settings, KafkaSettings kafka, Duration resendEvery) {
    View view = new View(kafka);
    Guard guard = settings.guard();
    List<Delivery> targets =
        settings.alertmanagers().stream().map(url -> new Delivery(url, view, resendEvery)).toList();
    Streams events = new Streams(view, graph -> Overview.of(view, kafka, targets, graph));
    address = settings.address();
    deliveries = targets;
    streams = events;
    server =
        Javalin.create(
            config -> {
              configure(config);
              config.routes.before(guard::admit);
              config.routes.get("/api/stream", events::serve);
              new Api(view, targets).addTo(config.routes);
              Page.addTo(config.routes);
            });
    follower = new Follower(kafka, view);
  }

  /**
   * Starts a dashboard. It returns once the view is rebuilt from the topics, or after ten seconds
   * while that goes on. It creates no topic, and waits for those that are missing.
   *
   * @throws UserError if the settings are wrong, the port is busy or Kafka cannot be reached
   */
  public static Dashboard start(DashboardSettings settings, KafkaSettings kafka) {
    return start(settings, kafka, Delivery.RESEND_EVERY);
  }

  static Dashboard start(DashboardSettings settings, KafkaSettings kafka, Duration resendEvery) {
    settings.check();
    try (Connection connection = new Connection(kafka)) {
      connection.await(connection.admin().describeCluster().clusterId());
    }
    Dashboard dashboard = new Dashboard(settings, kafka, resendEvery);
    try {
      dashboard.follower.start(REBUILD);
      dashboard.server.start(dashboard.address.getHostAddress(), settings.port());
    } catch (JavalinException e) {
      dashboard.close();
      throw settings.cannotListen(e);
    } catch (InterruptedException e) {
      dashboard.close();
      Thread.currentThread().interrupt();
      throw new UserError("interrupted while the dashboard was starting");
    }
    URI outside = settings.publicUrl();
    String url = outside == null ? dashboard.url() : outside.toString();
    dashboard.deliveries.forEach(delivery -> delivery.start(url));
    return dashboard;
  }

  /** Where this machine reaches the page, such as {@code http://127.0.0.1:8080}. */
  public String url() {
    InetAddress host = address.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address;
    String name = host.getHostAddress();
    if (host instanceof Inet6Address) {
      name = "[" + (host.isLoopbackAddress() ? "::1" : name) + "]";
    }
    return "http://" + name + ":" + server.port();
  }

  /** Delivers the alerts committed so far, if that takes only seconds, and stops. */
  @Override
  public void close() {
    streams.close();
    follower.close();
    deliveries.forEach(Delivery::close);
    server.stop();
  }

  private static void configure(JavalinConfig config) {
    QueuedThreadPool threads = new QueuedThreadPool(Streams.MOST + OTHER_THREADS, 4);
    threads.setName("linchpin-dashboard-http");
    threads.setDaemon(true);
    config.jetty.threadPool = threads;
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
  }
}
