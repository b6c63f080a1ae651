package dev.linchpin.alert;

import dev.linchpin.epoch.Standings;
import dev.linchpin.graph.Graph;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An epoch's graph with its names, in a form that outlives the epoch.
 *
 * @param graph the graph
 * @param names each number's name, or null where it is free
 */
record Atlas(Graph graph, @Nullable String[] names) {
  static Atlas of(Standings standings) {
    @Nullable String[] names = new String[standings.graph().size()];
    Arrays.setAll(names, standings::nameOf);
    return new Atlas(standings.graph(), names);
  }
}
