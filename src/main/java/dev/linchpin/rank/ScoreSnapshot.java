package dev.linchpin.rank;

import dev.linchpin.Options;
import dev.linchpin.Ranking;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One epoch's scores and names, which another thread can read while later epochs are ranked. It
 * shares their pages with the reducer, so making it copies no score. All other work is left to its
 * reader. Not thread-safe.
 */
public final class ScoreSnapshot {
  private final ScoreTotals totals;

  /** Call where the table may be read. */
  public ScoreSnapshot(ScoreTable table) {
    totals = table.totals().detachedCopy();
  }

  /** False if the scores are estimates. */
  public boolean exact() {
    return totals.samples() == 0;
  }

  /** A node's number, or -1 if it does not exist. O(n). */
  public int number(String node) {
    return IntStream.range(0, totals.replica.nodeBound())
        .filter(number -> node.equals(totals.replica.name(number)))
        .findFirst()
        .orElse(-1);
  }

  /** The rank and score of the node with this number, or null if the items are edges. O(n). */
  public Ranking.@Nullable Entry entryOf(int node) {
    if (totals.items.ranksEdges()) {
      return null;
    }
    ScoreTable scores = totals.scores();
    return scores.entry(node, totals.order.rankByCounting(node, scores.ties()), null);
  }

  /** Every item, best first. */
  public Iterator<Ranking.Entry> entries() {
    ScoreTable scores = totals.scores();
    int[] items = scores.top(Options.ALL);
    return IntStream.range(0, items.length)
        .mapToObj(i -> scores.entry(items[i], i + 1, null))
        .iterator();
  }

  /**
   * Up to {@code limit} nodes whose ids contain a text, ignoring case. Shorter ids come first, so
   * the text itself does, if it is one.
   */
  public List<String> search(String text, int limit) {
    String wanted = text.toLowerCase(Locale.ROOT);
    TreeSet<String> found =
        new TreeSet<>(
            Comparator.comparingInt(String::length)
                .thenComparing(name -> !name.equals(text))
                .thenComparing(TieRule::compareNames));
    for (int node = 0; node < totals.replica.nodeBound(); node++) {
      String name = totals.replica.name(node);
      if (name != null && name.toLowerCase(Locale.ROOT).contains(wanted)) {
        found.add(name);
        if (found.size() > limit) {
          found.pollLast();
        }
      }
    }
    return List.copyOf(found);
  }
}
