package dev.linchpin.connectors.format;

import static java.util.Objects.requireNonNullElse;

import dev.linchpin.BadEventException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Names the nodes of a graph file by their ids or by their labels. */
final class NodeNames {
  private final boolean labels;
  private final Notes notes;
  private final Map<String, String> byId = new HashMap<>();
  private final Set<String> taken = new HashSet<>();

  NodeNames(Checker checker, boolean labelsByDefault) {
    labels = requireNonNullElse(checker.reading().dialect().labels(), labelsByDefault);
    notes = checker.notes();
  }

  /** The name of a node that the file now declares. No two ids share one. */
  String declare(@Nullable String id, @Nullable String label) {
    if (id == null) {
      throw new BadEventException("the node has no id");
    }
    if (!labels) {
      return id;
    }
    String wanted = label == null || label.isBlank() ? id : label;
    String known = byId.get(id);
    if (known != null) {
      if (!known.equals(wanted)) {
        throw new BadEventException(
            "node " + Notes.quote(id) + " gets its label after it was used: give --node-names id");
      }
      return known;
    }
    String name = wanted;
    while (!taken.add(name)) {
      notes.once(
          "some nodes share a label, so their ids are added to it; --node-names id uses the ids alone");
      name += " (" + id + ")";
    }
    byId.put(id, name);
    return name;
  }

  /** The name of an edge's end. */
  @Nullable String of(@Nullable String id) {
    if (id == null || !labels) {
      return id;
    }
    String known = byId.get(id);
    return known == null ? declare(id, null) : known;
  }
}
