package dev.linchpin.flink.stage;

import dev.linchpin.flink.message.Mark;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * What a keeper subtask has heard from the source's readers, at one moment. Immutable.
 *
 * @param age how many marks it sums up, which orders frontiers
 * @param positions for each partition, an offset below which every record has arrived
 * @param lagging the readers that are working through a backlog
 */
record Frontier(long age, Map<Integer, Long> positions, Set<Integer> lagging) {
  static final Frontier START = new Frontier(0, Map.of(), Set.of());

  Frontier with(Mark mark) {
    Map<Integer, Long> moved = new TreeMap<>(positions);
    moved.putAll(mark.positions());
    Set<Integer> readers = new HashSet<>(lagging);
    if (mark.behind()) {
      readers.add(mark.reader());
    } else {
      readers.remove(mark.reader());
    }
    return new Frontier(age + 1, moved, readers);
  }

  boolean lags() {
    return !lagging.isEmpty();
  }
}
