package dev.linchpin.alert;

import dev.linchpin.epoch.Standings;
import dev.linchpin.keeper.PageReader;
import dev.linchpin.keeper.PageWriter;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;

/**
 * The earlier scores that one rise or fall rule compares with.
 *
 * <p>Only scores near the floor or above it can matter, so only those are followed. A fall starts
 * at the floor. A rise that ends at the floor starts at the floor over the factor, or lower, and
 * one number, the ceiling, bounds all such lower scores. A rise records scores negated, so that
 * both look for {@link Peaks}.
 */
final class History {
  private final Map<Subject, Peaks> peaks = new LinkedHashMap<>();

  /** The subjects whose first value is the ceiling, not a score of their own. */
  private final Set<Subject> bounded = new LinkedHashSet<>();

  /** The named nodes that have ever had a link. */
  private final Set<Subject> linked = new LinkedHashSet<>();

  /** The greatest score that was not followed at the last epoch; negative before the first. */
  private double ceiling = -1;

  /** Records an epoch, and finds the subjects that have moved. O(items + followed). */
  Map<Subject, Finding> observe(Condition.Move move, List<String> nodes, Scene scene, long now) {
    boolean named = !nodes.isEmpty() && !scene.edges();
    Set<Subject> followed = new LinkedHashSet<>();
    double nextCeiling = 0;
    if (named) {
      nodes.forEach(node -> followed.add(new Subject(node, null)));
    } else {
      double least = move.floor() / (move.rise() ? move.factor() : 1) * (1 - Finding.TOLERANCE);
      int[] items = scene.select(nodes, i -> scene.normalized(i) >= least && scene.score(i) > 0);
      for (int item : items) {
        followed.add(scene.subject(item));
      }
      nextCeiling = move.rise() ? greatestBesides(items, scene.among(nodes), scene.standings()) : 0;
    }
    if (move.rise()) {
      peaks.keySet().retainAll(followed);
      bounded.retainAll(followed);
    }
    followed.forEach(subject -> follow(move, subject, scene));
    ceiling = nextCeiling;

    Map<Subject, Finding> found = new LinkedHashMap<>();
    peaks.forEach((subject, past) -> compare(move, subject, past, scene, now, found));
    peaks.entrySet().removeIf(e -> e.getValue().size() == 0 && !followed.contains(e.getKey()));
    if (named && !move.rise()) {
      followed.forEach(subject -> noteLinks(subject, scene, found));
    }
    return found;
  }

  private static double greatestBesides(int[] items, IntPredicate scope, Standings standings) {
    BitSet followed = new BitSet();
    for (int item : items) {
      followed.set(item);
    }
    double greatest = 0;
    for (int item = 0; item < standings.size(); item++) {
      if (standings.exists(item)
          && standings.score(item) > greatest
          && !followed.get(item)
          && scope.test(item)) {
        greatest = standings.score(item);
      }
    }
    return greatest;
  }

  /** Fallen subjects stay for the period, and may take as many places again as the followed. */
  private void follow(Condition.Move move, Subject subject, Scene scene) {
    if (!peaks.containsKey(subject) && peaks.size() < 2 * Scene.MOST) {
      boolean newcomer = move.rise() && ceiling >= 0;
      peaks.put(subject, new Peaks(newcomer ? -ceiling : value(move, scene, scene.item(subject))));
      if (newcomer) {
        bounded.add(subject);
      }
    }
  }

  private void compare(
      Condition.Move move,
      Subject subject,
      Peaks past,
      Scene scene,
      long now,
      Map<Subject, Finding> found) {
    int item = scene.item(subject);
    double score = scene.score(item);
    long period = move.within().toMillis();
    past.record(value(move, scene, item), now, period);
    if (past.size() == 0) {
      bounded.remove(subject);
      return;
    }
    double factor = move.factor() * (1 - Finding.TOLERANCE);
    long last = past.lastAtLeast(move.rise() ? -score / factor : score * factor);
    if (last != Long.MIN_VALUE && (!move.rise() || isAboveFloor(move, scene, item))) {
      boolean bound = bounded.contains(subject);
      found.put(
          subject,
          new Finding(
              last + period, () -> Words.moved(move, Math.abs(past.highest()), bound, score)));
    }
  }

  private static double value(Condition.Move move, Scene scene, int item) {
    if (move.rise()) {
      return -scene.score(item);
    }
    return isAboveFloor(move, scene, item) ? scene.score(item) : 0;
  }

  private static boolean isAboveFloor(Condition.Move move, Scene scene, int item) {
    return scene.score(item) > 0
        && scene.normalized(item) >= move.floor() * (1 - Finding.TOLERANCE);
  }

  /** A named node that has lost every link pages until it has one again, whatever its score was. */
  private void noteLinks(Subject subject, Scene scene, Map<Subject, Finding> found) {
    if (scene.degree(subject.node()) > 0) {
      linked.add(subject);
    } else if (linked.contains(subject)) {
      found.put(subject, Finding.lasting(() -> "has lost every link"));
    }
  }

  /** Keeps only what stays true under another condition, other nodes or another measure. */
  void forgetScores() {
    peaks.clear();
    bounded.clear();
    ceiling = -1;
  }

  void write(PageWriter out) {
    out.real(ceiling).number(peaks.size());
    peaks.forEach(
        (subject, past) -> {
          subject.write(out);
          past.write(out.flag(bounded.contains(subject)));
        });
    out.number(linked.size());
    linked.forEach(subject -> subject.write(out));
  }

  void restore(PageReader in) {
    ceiling = in.real();
    for (int left = in.integer(); left > 0; left--) {
      Subject subject = Subject.read(in);
      if (in.flag()) {
        bounded.add(subject);
      }
      peaks.put(subject, Peaks.read(in));
    }
    for (int left = in.integer(); left > 0; left--) {
      linked.add(Subject.read(in));
    }
  }
}
