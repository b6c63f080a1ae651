package dev.linchpin.dashboard;

import dev.linchpin.Ranking;
import org.jspecify.annotations.Nullable;

/**
 * What a ranking ranks: a node, or an edge.
 *
 * @param node the node, or the edge's source
 * @param target the edge's target
 */
record Item(String node, @Nullable String target) {
  static Item of(Ranking.Entry entry) {
    return new Item(entry.node(), entry.target());
  }
}
