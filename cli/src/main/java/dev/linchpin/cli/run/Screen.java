package dev.linchpin.cli.run;

import dev.linchpin.Options;
import dev.linchpin.Ranking;
import dev.linchpin.alert.Alert;
import dev.linchpin.cli.terminal.OutputSettings;
import dev.linchpin.cli.terminal.ProgressBar;
import dev.linchpin.cli.terminal.RankingPrinter;
import dev.linchpin.cli.terminal.Terminal;
import dev.linchpin.connectors.records.Rejected;
import dev.linchpin.connectors.records.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the terminal shows of a running job. Programs get every ranking; people get a few. */
final class Screen implements AutoCloseable {
  private static final Duration PACE = Duration.ofSeconds(2);
  private static final Duration LONG_WORK = Duration.ofSeconds(1);
  private static final int REJECTIONS_SHOWN = 10;

  private final Terminal terminal;
  private final RankingPrinter printer;
  private final boolean paced;
  private final Options options;
  private final Map<String, Ranking> waiting = new LinkedHashMap<>();
  private long nextTable = System.nanoTime();
  private long rejections;
  private @Nullable Work work;

  /** The one epoch whose progress is shown. */
  private record Work(String graph, Instant since, ProgressBar bar) {}

  Screen(Terminal terminal, OutputSettings output, Options options) {
    this.terminal = terminal;
    this.options = options;
    printer = output.printer(terminal);
    paced = output.isTable();
  }

  void show(Ranking ranking) {
    if (paced) {
      waiting.put(ranking.graph(), ranking);
    } else {
      printer.print(ranking);
    }
  }

  void show(Alert alert) {
    terminal.alert(alert);
  }

  void show(Rejected record) {
    if (++rejections <= REJECTIONS_SHOWN) {
      terminal.note(
          "set aside offset %d of %s-%d: %s"
              .formatted(record.offset(), record.topic(), record.partition(), record.cause()));
    } else if (rejections == REJECTIONS_SHOWN + 1) {
      terminal.note("further bad records show only on the dashboard and the rejected topic");
    }
  }

  void show(Status status) {
    Instant since = status.computingSince();
    if (work != null && work.graph().equals(status.graph()) && !work.since().equals(since)) {
      endWork();
    }
    if (work == null && since != null && since.plus(LONG_WORK).isBefore(status.time())) {
      work = new Work(status.graph(), since, ProgressBar.computing(terminal, options));
    }
    if (work != null && work.graph().equals(status.graph())) {
      work.bar().at(status.fraction());
    }
  }

  /** Prints the table that has waited longest, if its time has come. */
  void refresh() {
    if (!waiting.isEmpty() && System.nanoTime() - nextTable >= 0) {
      printOldest();
      nextTable = System.nanoTime() + PACE.toNanos();
    }
  }

  /** Prints what still waits, so that the last table of each graph is its last ranking. */
  @Override
  public void close() {
    endWork();
    while (!waiting.isEmpty()) {
      printOldest();
    }
    if (rejections > REJECTIONS_SHOWN) {
      terminal.note(rejections + " bad records were set aside");
    }
  }

  private void printOldest() {
    Ranking ranking = waiting.values().iterator().next();
    waiting.remove(ranking.graph());
    printer.print(ranking);
  }

  private void endWork() {
    if (work != null) {
      work.bar().close();
      work = null;
    }
  }
}
