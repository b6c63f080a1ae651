package dev.linchpin.dashboard;

import dev.linchpin.alert.Alert;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The alerts that fire, and those that resolved lately. Thread-safe.
 *
 * <p>Every firing alert is held, because Alertmanager must be told of each again and again. All
 * else is bounded.
 */
final class Alerts {
  static final int RECENT = 1_000;

  /** Longer than Alertmanager holds an alert that it hears no more of. */
  private static final Duration RESOLVED_FOR = Duration.ofMinutes(15);

  private static final int MOST_RESOLVED = 100_000;

  private final Map<Key, Spell> firing = new LinkedHashMap<>();
  private final Map<Key, Spell> resolved = new LinkedHashMap<>();
  private final Deque<Spell> recent = new ArrayDeque<>();
  private final Map<Rule, Integer> counts = new HashMap<>();
  private long version;

  /** One rule on one graph. */
  record Rule(String graph, String name) {}

  private record Key(Rule rule, Item item) {}

  /**
   * One spell of firing, as of its latest record.
   *
   * @param version the number of that record, counted from this process's start
   * @param firstMillis when the record that began it was published
   * @param last the latest record
   * @param lastMillis when that was published
   */
  record Spell(long version, long firstMillis, Alert last, long lastMillis) {}

  synchronized void add(Alert alert, long millis, long nowMillis) {
    Key key =
        new Key(new Rule(alert.graph(), alert.rule()), new Item(alert.node(), alert.target()));
    boolean fires = alert.status() == Alert.Status.FIRING;
    Spell open = firing.remove(key);
    resolved.remove(key);
    Spell spell = new Spell(++version, open == null ? millis : open.firstMillis(), alert, millis);
    (fires ? firing : resolved).put(key, spell);
    counts.merge(key.rule(), (fires ? 1 : 0) - (open == null ? 0 : 1), Integer::sum);
    recent.addFirst(spell);
    if (recent.size() > RECENT) {
      recent.removeLast();
    }
    forget(nowMillis);
  }

  synchronized long version() {
    return version;
  }

  /** What fires in one graph, or in all, with the newest first. */
  synchronized List<Spell> firing(@Nullable String graph) {
    List<Spell> spells = new ArrayList<>(of(graph, firing.values().stream()));
    Collections.reverse(spells);
    return spells;
  }

  /** The last records of one graph, or of all, that came after this version, the newest first. */
  synchronized List<Spell> recent(long seen, @Nullable String graph) {
    return of(graph, recent.stream().takeWhile(spell -> spell.version() > seen));
  }

  /** How many alerts fire, for each rule that ever fired. */
  synchronized Map<Rule, Integer> counts() {
    return Map.copyOf(counts);
  }

  /** What Alertmanager should know, where it changed after this version. */
  synchronized List<Spell> due(long seen, long nowMillis) {
    forget(nowMillis);
    return Stream.concat(firing.values().stream(), resolved.values().stream())
        .filter(spell -> spell.version() > seen)
        .toList();
  }

  private void forget(long nowMillis) {
    Iterator<Spell> oldest = resolved.values().iterator();
    long from = nowMillis - RESOLVED_FOR.toMillis();
    while (oldest.hasNext()
        && (oldest.next().lastMillis() < from || resolved.size() > MOST_RESOLVED)) {
      oldest.remove();
    }
  }

  private static List<Spell> of(@Nullable String graph, Stream<Spell> spells) {
    return spells.filter(spell -> graph == null || spell.last().graph().equals(graph)).toList();
  }
}
