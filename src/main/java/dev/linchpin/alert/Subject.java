package dev.linchpin.alert;

import dev.linchpin.Change;
import dev.linchpin.keeper.PageReader;
import dev.linchpin.keeper.PageWriter;
import org.jspecify.annotations.Nullable;

/**
 * What an alert is about, by name, since numbers are reused.
 *
 * @param node a node, or the source of an edge
 * @param target the target of an edge
 */
record Subject(String node, @Nullable String target) {
  /** How many of a change's two ends are this node, or ends of this edge. */
  int endsIn(Change change) {
    return (isEnd(change.source()) ? 1 : 0) + (isEnd(change.target()) ? 1 : 0);
  }

  private boolean isEnd(String name) {
    return name.equals(node) || name.equals(target);
  }

  void write(PageWriter out) {
    out.text(node).text(target);
  }

  static Subject read(PageReader in) {
    return new Subject(in.text(), in.optionalText());
  }
}
