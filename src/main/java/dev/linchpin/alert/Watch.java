package dev.linchpin.alert;

import dev.linchpin.keeper.PageReader;
import dev.linchpin.keeper.PageWriter;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/** One rule's episodes in one graph. A subject has at most one, so its statuses alternate. */
final class Watch {
  private final Rule rule;
  private final Map<Subject, Episode> episodes = new LinkedHashMap<>();
  private final History history = new History();

  Watch(Rule rule) {
    this.rule = rule;
  }

  /** Starts, extends and ends episodes. Alerts follow from {@link #advance}. */
  void observe(Scene scene, Causes causes, long now) {
    Map<Subject, Finding> found =
        rule.condition() instanceof Condition.Move move
            ? history.observe(move, rule.nodes(), scene, now)
            : Survey.of(rule, scene);
    episodes.entrySet().removeIf(e -> !e.getValue().firing && !found.containsKey(e.getKey()));
    episodes.forEach(
        (subject, episode) -> {
          if (!found.containsKey(subject)) {
            if (episode.lapsesAt > now) {
              episode.lapsesAt = now;
              episode.changes = causes.of(subject);
            }
            episode.reading = scene.read(subject);
          }
        });
    found.forEach((subject, finding) -> extend(subject, finding, scene, causes, now));
  }

  private void extend(Subject subject, Finding finding, Scene scene, Causes causes, long now) {
    Episode episode = episodes.get(subject);
    if (episode == null && episodes.size() >= 2 * Scene.MOST) {
      return;
    }
    if (episode == null || (!episode.firing && episode.lapsesAt < now)) {
      episode = new Episode(now);
      episode.changes = causes.of(subject);
      episodes.put(subject, episode);
    }
    episode.lapsesAt = finding.lapsesAt();
    if (episode.firing) {
      episode.changes = List.of();
    } else {
      episode.reason = finding.reason().get();
    }
    // A rank costs time, and only an alert that may come before the next epoch needs it.
    if (episode.dueAt(rule) != Finding.NEVER) {
      episode.reading = scene.read(subject);
    }
  }

  /** Fires and resolves whatever is due up to a time. */
  void advance(long limit, Consumer<Notice> notices) {
    for (Iterator<Map.Entry<Subject, Episode>> all = episodes.entrySet().iterator();
        all.hasNext(); ) {
      Map.Entry<Subject, Episode> entry = all.next();
      Episode episode = entry.getValue();
      if (episode.willFire(rule) && episode.dueAt(rule) <= limit) {
        notices.accept(notice(entry, Alert.Status.FIRING, episode.reason));
        episode.firing = true;
        episode.reason = "";
        episode.changes = List.of();
      }
      if (episode.dueAt(rule) <= limit) {
        if (episode.firing) {
          notices.accept(notice(entry, Alert.Status.RESOLVED, Words.lapsed(rule.condition())));
        }
        all.remove();
      }
    }
  }

  private Notice notice(Map.Entry<Subject, Episode> entry, Alert.Status status, String reason) {
    Episode episode = entry.getValue();
    return new Notice(
        rule.name(),
        rule.labels(),
        status,
        entry.getKey(),
        episode.dueAt(rule),
        episode.reading,
        reason,
        episode.changes);
  }

  long nextDue() {
    return episodes.values().stream().mapToLong(e -> e.dueAt(rule)).min().orElse(Finding.NEVER);
  }

  void write(PageWriter out, String measure) {
    out.text(rule.name()).text(meaning(measure)).number(rule.labels().size());
    rule.labels().forEach((name, value) -> out.text(name).text(value));
    history.write(out);
    out.number(episodes.size());
    episodes.forEach(
        (subject, episode) -> {
          subject.write(out);
          episode.write(out);
        });
  }

  /**
   * Reads one saved watch into the watch of the same name.
   *
   * <p>Its firing alerts resolve if there is none. They also do if the labels differ, since labels
   * are an alert's identity to Alertmanager. Under another condition they go on until the next
   * epoch judges them.
   */
  static void restore(
      PageReader in, Map<String, Watch> watches, String measure, List<Notice> ended) {
    String name = in.text();
    String meaning = in.text();
    Map<String, String> read = new TreeMap<>();
    for (int left = in.integer(); left > 0; left--) {
      read.put(in.text(), in.text());
    }
    Map<String, String> labels = Collections.unmodifiableMap(read);
    Watch watch = watches.get(name);
    boolean same = watch != null && watch.meaning(measure).equals(meaning);
    History history = watch == null ? new History() : watch.history;
    history.restore(in);
    if (!same) {
      history.forgetScores();
    }
    for (int left = in.integer(); left > 0; left--) {
      Subject subject = Subject.read(in);
      Episode episode = Episode.read(in);
      if (episode.firing && (watch == null || !watch.rule.labels().equals(labels))) {
        String reason = watch == null ? Words.REMOVED : Words.RELABELLED;
        ended.add(
            new Notice(
                name,
                labels,
                Alert.Status.RESOLVED,
                subject,
                Long.MIN_VALUE,
                episode.reading,
                reason,
                List.of()));
        episode.firing = false;
      }
      if (watch != null && (same || episode.firing)) {
        watch.episodes.put(subject, episode);
      }
    }
  }

  /** Differs whenever scores or findings from before a restart would not be comparable. */
  private String meaning(String measure) {
    return measure + " " + rule.condition() + " " + new TreeSet<>(rule.nodes());
  }
}
