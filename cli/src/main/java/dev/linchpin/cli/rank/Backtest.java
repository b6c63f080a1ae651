package dev.linchpin.cli.rank;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.linchpin.Options;
import dev.linchpin.Ranking;
import dev.linchpin.alert.Alert;
import dev.linchpin.alert.Evaluator;
import dev.linchpin.alert.Rules;
import dev.linchpin.cli.terminal.Terminal;
import dev.linchpin.connectors.format.EventFile;
import dev.linchpin.connectors.records.AlertJson;
import dev.linchpin.connectors.settings.UserError;
import dev.linchpin.epoch.Outcome;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Evaluates alert rules on a replay's epochs, by the events' time, and writes what they raise. */
final class Backtest implements AutoCloseable {
  private final Map<String, Evaluator> evaluators = new HashMap<>();
  private final Rules rules;
  private final Options options;
  private final EventFile file;
  private final @Nullable Path path;
  private final @Nullable OutputStream out;

  /** Writes records to {@code path}, or without one a line for each alert to standard error. */
  Backtest(Rules rules, Options options, EventFile file, @Nullable Path path) {
    this.rules = rules;
    this.options = options;
    this.file = file;
    this.path = path;
    if (rules.timed() && file.start() == null) {
      throw new UserError(
          "the rules have periods, so "
              + file.name()
              + " needs times: say where they are with --time-field");
    }
    try {
      out = path == null ? null : new BufferedOutputStream(Files.newOutputStream(path));
    } catch (IOException e) {
      throw UserError.of("cannot write " + path, e);
    }
  }

  void evaluate(Outcome outcome) {
    if (rules.rules().isEmpty()) {
      return;
    }
    Ranking ranking = requireNonNull(outcome.ranking());
    // A snapshot without times stands at the start of the history that follows it.
    Instant now =
        requireNonNullElse(ranking.time(), requireNonNullElse(file.start(), Instant.EPOCH));
    Evaluator evaluator =
        evaluators.computeIfAbsent(
            ranking.graph(), graph -> new Evaluator(graph, options, rules, new byte[0]));
    evaluator.evaluate(outcome, now, false).forEach(this::write);
  }

  private void write(Alert alert) {
    if (out == null) {
      Terminal.system().alert(alert);
      return;
    }
    try {
      out.write(Terminal.escape(new String(AlertJson.write(alert), UTF_8)).getBytes(UTF_8));
      out.write('\n');
      out.flush();
    } catch (IOException e) {
      throw UserError.of("cannot write " + path, e);
    }
  }

  @Override
  public void close() {
    try {
      if (out != null) {
        out.close();
      }
    } catch (IOException e) {
      throw UserError.of("cannot write " + path, e);
    }
  }
}
