package dev.linchpin.dashboard;

import dev.linchpin.Ranking;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One graph's past rankings, at a coarser grain the longer the {@link Range}.
 *
 * <p>Rankings may be added in any order. Points leave by count, not by age, so a quiet graph keeps
 * its last ones. Not thread-safe.
 */
final class History {
  private final Map<Range, NavigableMap<Long, Point>> ranges = new EnumMap<>(Range.class);
  private @Nullable Point added;

  /** Adds a ranking, and keeps no more than {@code limit} points in any range. */
  void add(Ranking ranking, long millis, int limit) {
    Point point = Point.of(ranking, millis, added);
    added = point;
    for (Range range : Range.values()) {
      points(range)
          .merge(range.slot(millis), point, (held, next) -> held.millis() > millis ? held : next);
    }
    trim(limit);
  }

  void trim(int limit) {
    ranges.forEach(
        (range, points) -> {
          // One more than the slots, for the ranking in force where the range begins.
          while (points.size() > Math.min(limit, range.slots() + 1)) {
            points.pollFirstEntry();
          }
        });
  }

  /** The points of a range that ends at the latest ranking, from the one in force at its start. */
  List<Point> within(Range range) {
    NavigableMap<Long, Point> points = points(range);
    Long first = points.isEmpty() ? null : points.floorKey(points.lastKey() - range.slots());
    return List.copyOf((first == null ? points : points.tailMap(first, true)).values());
  }

  /**
   * The ranking in force this long before the latest, or else the oldest; null if there is only the
   * latest.
   */
  @Nullable Point before(long millis) {
    NavigableMap<Long, Point> points = points(Range.MINUTES);
    if (points.size() < 2) {
      return null;
    }
    Map.Entry<Long, Point> then = points.floorEntry(points.lastKey() - Range.MINUTES.slot(millis));
    return (then == null ? points.firstEntry() : then).getValue();
  }

  private NavigableMap<Long, Point> points(Range range) {
    return ranges.computeIfAbsent(range, unused -> new TreeMap<>());
  }
}
