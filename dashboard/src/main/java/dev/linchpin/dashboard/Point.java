package dev.linchpin.dashboard;

import dev.linchpin.Ranking;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What history keeps of one ranking: its first entries and its watched nodes, in arrays.
 *
 * @param millis when the ranking was published
 * @param items what the entries rank
 * @param ranks their ranks
 * @param scores their scores
 */
record Point(long millis, List<Item> items, int[] ranks, double[] scores) {
  /** The most entries kept of the top, and of the watched nodes. */
  static final int ENTRIES = 100;

  /** Names are most of a point's size, so it shares those that a neighbouring point holds. */
  static Point of(Ranking ranking, long millis, @Nullable Point neighbour) {
    List<Ranking.Entry> entries =
        Stream.concat(
                ranking.top().stream().limit(ENTRIES), ranking.watched().stream().limit(ENTRIES))
            .toList();
    List<Item> items = entries.stream().map(Item::of).toList();
    return new Point(
        millis,
        neighbour == null ? items : neighbour.shared(items),
        entries.stream().mapToInt(Ranking.Entry::rank).toArray(),
        entries.stream().mapToDouble(Ranking.Entry::score).toArray());
  }

  @Nullable Integer rank(Item item) {
    int index = items.indexOf(item);
    return index < 0 ? null : ranks[index];
  }

  @Nullable Double score(Item item) {
    int index = items.indexOf(item);
    return index < 0 ? null : scores[index];
  }

  private List<Item> shared(List<Item> others) {
    if (items.equals(others)) {
      return items;
    }
    return others.stream()
        .map(other -> items.contains(other) ? items.get(items.indexOf(other)) : other)
        .toList();
  }
}
