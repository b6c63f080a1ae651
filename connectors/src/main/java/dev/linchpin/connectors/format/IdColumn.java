package dev.linchpin.connectors.format;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;

/**
 * Watches a column that was taken for row ids only because of its name. Rows are read as they come,
 * so a sign that it holds something else can come too late for anything but a note.
 */
final class IdColumn {
  private static final int MOST_REMEMBERED = 1 << 19;

  private static final Set<String> DELETES = Set.of("delete", "remove", "-");

  private final Long2IntMap edges = new Long2IntOpenHashMap();
  private final String name;
  private final Notes notes;

  IdColumn(String name, Notes notes) {
    this.name = name;
    this.notes = notes;
  }

  /** Takes note of a row; {@code op} is empty in a table that has none. */
  void see(String op, String graph, String id, String source, String target) {
    if (id.isEmpty() || source.isEmpty()) {
      return;
    }
    long key = graph.hashCode();
    for (int i = 0; i < id.length(); i++) {
      key = (key + id.charAt(i)) * 0x9E37_79B9_7F4A_7C15L + 1;
    }
    int edge = Objects.hash(source, target);
    boolean known = edges.containsKey(key);
    boolean complete = edges.size() < MOST_REMEMBERED;
    if (op.isEmpty() && known && edges.get(key) != edge) {
      notes.once(
          name
              + " repeats for another edge, which replaces the first; rename it unless it names rows");
    } else if (DELETES.contains(op.strip().toLowerCase(Locale.ROOT)) && !known && complete) {
      notes.once(
          "a delete has a value of "
              + name
              + " that this file has not inserted, and removes only a row of that id; rename the column if it numbers events");
    }
    if (complete) {
      edges.put(key, edge);
    }
  }
}
