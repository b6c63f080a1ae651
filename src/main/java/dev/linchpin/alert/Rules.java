package dev.linchpin.alert;

import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The alert rules of a job.
 *
 * @param rules the rules, each under a name of its own
 */
public record Rules(List<Rule> rules) implements Serializable {
  /** No rules. */
  public static final Rules NONE = new Rules(List.of());

  /** Copies the list. */
  public Rules {
    rules = List.copyOf(rules);
  }

  /** The nodes that any rule names. */
  public Set<String> watched() {
    Set<String> watched = new LinkedHashSet<>();
    rules.forEach(rule -> watched.addAll(rule.nodes()));
    return watched;
  }

  /** Whether any rule has a period, so that a replay needs the events' times. */
  public boolean timed() {
    return rules.stream()
        .anyMatch(
            rule ->
                rule.condition() instanceof Condition.Move
                    || !rule.holdFor().isZero()
                    || !rule.keepFiringFor().isZero());
  }
}
