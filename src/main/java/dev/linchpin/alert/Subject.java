package dev.linchpin.alert;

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
  void write(PageWriter out) {
    out.text(node).text(target);
  }

  static Subject read(PageReader in) {
    return new Subject(in.text(), in.optionalText());
  }
}
