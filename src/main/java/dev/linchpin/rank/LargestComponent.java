package dev.linchpin.rank;

import static java.util.Objects.requireNonNull;

import dev.linchpin.graph.GraphReplica;
import dev.linchpin.graph.search.StrongComponents;
import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * A graph's largest strong component. A node by itself is no component, so there may be none.
 *
 * @param members its nodes; never modified
 * @param size how many they are, or 0 if there is none
 * @param maxOtherSize no other component has more nodes than this
 */
record LargestComponent(BitSet members, int size, int maxOtherSize) {

  /**
   * Labels all components. O(n + m).
   *
   * @param preferred decides between components of one size: the one with most of these nodes wins,
   *     and then the one with the first of their names
   */
  static LargestComponent find(
      GraphReplica replica, IntPredicate preferred, Runnable checkCancelled) {
    int[] labels = StrongComponents.of(replica.graph(), checkCancelled);
    int[] sizes = new int[labels.length + 1];
    int[] preferredCounts = new int[sizes.length];
    int greatestSize = 2;
    for (int node = 0; node < labels.length; node++) {
      checkCancelled.run();
      greatestSize = Math.max(greatestSize, ++sizes[labels[node]]);
      preferredCounts[labels[node]] += preferred.test(node) ? 1 : 0;
    }

    // Names need not be compared if one component has most of the nodes.
    boolean mayTie = 2L * greatestSize <= labels.length;
    // The best node stands for its component. Labels count from 1.
    int best = -1;
    int chosen = 0;
    for (int node = 0; node < labels.length; node++) {
      checkCancelled.run();
      int label = labels[node];
      if (sizes[label] == greatestSize && preferred.test(node)) {
        int lead = preferredCounts[label] - preferredCounts[chosen];

        if (lead > 0 || (lead == 0 && mayTie && isNamedBefore(replica, node, best))) {
          best = node;
          chosen = label;
        }
      }
    }

    BitSet members = new BitSet(labels.length);
    int maxOtherSize = 1;
    for (int node = 0; node < labels.length; node++) {
      checkCancelled.run();
      if (labels[node] == chosen) {
        members.set(node);
      } else {
        maxOtherSize = Math.max(maxOtherSize, sizes[labels[node]]);
      }
    }
    return new LargestComponent(members, sizes[chosen], maxOtherSize);
  }

  private static boolean isNamedBefore(GraphReplica replica, int a, int b) {
    return TieRule.compareNames(requireNonNull(replica.name(a)), requireNonNull(replica.name(b)))
        < 0;
  }
}
