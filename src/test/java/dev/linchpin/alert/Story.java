package dev.linchpin.alert;

import dev.linchpin.Event;
import dev.linchpin.Options;
import dev.linchpin.epoch.Loop;
import dev.linchpin.epoch.Outcome;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** A graph under rules, driven a second at a time. Alerts read like {@code +b@5 -b@9}. */
final class Story {
  private final Loop loop;
  private Options options;
  Evaluator evaluator;
  Outcome outcome;
  List<Alert> alerts = List.of();

  Story(Rule... rules) {
    this(Options.builder(), rules);
  }

  Story(Options.Builder builder, Rule... rules) {
    options = builder.threads(1).build();
    loop = new Loop("g", options, Set.of());
    evaluator = new Evaluator("g", options, new Rules(List.of(rules)), new byte[0]);
  }

  static Rule rule(Condition condition, String... nodes) {
    return timed(condition, 0, 0, nodes);
  }

  static Rule timed(Condition condition, int holdFor, int keepFiringFor, String... nodes) {
    return new Rule(
        "r",
        condition,
        List.of(nodes),
        List.of(),
        Duration.ofSeconds(holdFor),
        Duration.ofSeconds(keepFiringFor),
        Map.of("severity", "page"));
  }

  /** Reads {@code a-b} as an insert, {@code a/b} as a delete and {@code a} as a declaration. */
  static List<Event> events(String text) {
    List<Event> events = new ArrayList<>();
    for (String word : text.split(" ")) {
      String[] ends = word.split("[-/]");
      if (ends.length == 2) {
        events.add(
            word.contains("/") ? Event.delete(ends[0], ends[1]) : Event.insert(ends[0], ends[1]));
      } else if (!word.isEmpty()) {
        events.add(Event.insertNode(word));
      }
    }
    return events;
  }

  String at(long second, String text) {
    return at(second, events(text), false);
  }

  String at(long second, List<Event> events, boolean backlog) {
    events.forEach(loop.keeper()::apply);
    outcome = loop.step(fraction -> {});
    return again(second, backlog);
  }

  /** Evaluates the last epoch once more. */
  String again(long second, boolean backlog) {
    return told(evaluator.evaluate(outcome, Instant.ofEpochSecond(second), backlog));
  }

  String tick(long second) {
    return told(evaluator.tick(Instant.ofEpochSecond(second)));
  }

  void restart(Rule... rules) {
    evaluator = new Evaluator("g", options, new Rules(List.of(rules)), evaluator.memory());
  }

  /** Restarts the evaluator alone as if the scores had another meaning. */
  void restartUnder(Options other, Rule rule) {
    options = other;
    restart(rule);
  }

  private String told(List<Alert> given) {
    alerts = given;
    return given.stream()
        .map(
            alert ->
                (alert.status() == Alert.Status.FIRING ? "+" : "-")
                    + alert.node()
                    + (alert.target() == null ? "" : "," + alert.target())
                    + "@"
                    + alert.time().getEpochSecond())
        .collect(Collectors.joining(" "));
  }
}
