package dev.linchpin.rank;

import dev.linchpin.Options;
import dev.linchpin.Ranking;
import dev.linchpin.demand.PresentPairs;
import dev.linchpin.graph.GraphReplica;
import dev.linchpin.plan.blocks.CutSizes;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntIterator;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Every score of one epoch. An <i>item</i> is the number of a node, or under edge betweenness of an
 * edge. Valid until the next epoch is accepted. Not thread-safe.
 */
public final class ScoreTable {
  /** A rank is looked for in a top of this size before all items are sorted for it. */
  private static final int NEAR_TOP = 128;

  /** After ranks of more than one item in this many, all ranks are found at once. */
  private static final int ITEMS_PER_RANK_QUERY = 64;

  private static final int MAX_NAMED_NODES = 5;

  private final ScoreTotals totals;
  private final RankedItems items;
  private final TournamentTree keys;
  private final ScoreScale scale;
  private final TieRule ties;
  private final double normalizer;
  private int[] top = {};
  private int largestTopAsked;

  /** The ranks of a prefix of {@link #top}. */
  private final Int2IntOpenHashMap topRanks = new Int2IntOpenHashMap();

  private int rankQueries;
  private int @Nullable [] cutSizes;

  ScoreTable(ScoreTotals totals) {
    this.totals = totals;
    items = totals.items;
    keys = totals.order.tree();
    scale = totals.scale();
    normalizer = totals.normalizer();
    ties =
        !totals.metric.countsPaths() && totals.options.weighted()
            ? TieRule.forInverseLengths(scale, scale.score(keys.highestKey()))
            : new TieRule(scale, TieRule.ABSOLUTE_TOLERANCE);
  }

  /** The graph that was ranked. */
  public GraphReplica replica() {
    return totals.replica;
  }

  /** A node's name, or an edge's source. An undirected edge starts at the lower name. */
  public String node(int item) {
    return items.name(items.firstNode(item));
  }

  /** An edge's target, or null for a node. */
  public @Nullable String target(int item) {
    return items.ranksEdges() ? items.name(items.lastNode(item)) : null;
  }

  /** A node's item, or -1 if it does not exist or the items are edges. */
  public int findItem(String node) {
    return items.ranksEdges() ? -1 : replica().number(node);
  }

  /** An edge's item, or -1 if it does not exist or the items are nodes. */
  public int findItem(String node, String target) {
    int u = replica().number(node);
    int v = replica().number(target);
    return !items.ranksEdges() || u < 0 || v < 0 ? -1 : items.find(items.keyOf(u, v));
  }

  /** Visits a node's own item, or those of its edges; nothing if it does not exist. */
  public void forEachItemAt(String node, IntConsumer action) {
    int number = replica().number(node);
    if (number >= 0) {
      items.forEachItemAt(number, action);
    }
  }

  /** The raw score. */
  public double score(int item) {
    return scale.score(keys.key(item));
  }

  /** The normalised score. */
  public double normalized(int item) {
    PresentPairs present = totals.presentPairs;
    if (present == null) {
      return score(item) / normalizer;
    }
    double score = score(item);
    return score == 0
        ? 0
        : Math.min(1, score / (normalizesAlike() ? normalizer : present.totalWithout(item)));
  }

  /** Whether all items have one divisor. If only some pairs count, a node's lacks its own pairs. */
  public boolean normalizesAlike() {
    return totals.presentPairs == null || items.ranksEdges() || totals.options.endpoints();
  }

  /** A note on the sources, targets or ends of trips that the graph lacks; null if it has all. */
  public @Nullable String absentNodesNote(String graph) {
    PresentPairs present = totals.presentPairs;
    int absent = present == null ? 0 : present.absentCount();
    if (present == null || absent == 0) {
      return null;
    }
    return "listed nodes that the graph '%s' lacks, which count once they appear: %s%s"
        .formatted(
            graph,
            present.absentNames(MAX_NAMED_NODES).stream()
                .map(name -> "'" + name + "'")
                .collect(Collectors.joining(", ")),
            absent > MAX_NAMED_NODES ? " and " + (absent - MAX_NAMED_NODES) + " more" : "");
  }

  /** All items from the highest score down, at O(log n) each. Ties are not ordered by name. */
  public IntIterator byScore() {
    return keys.byKey();
  }

  /** The best {@code count} items, best first. */
  public int[] top(int count) {
    extendTop(count);
    return Arrays.copyOf(top, Math.min(count, top.length));
  }

  private void extendTop(int count) {
    if (count > largestTopAsked) {
      top = totals.order.top(count, ties);
      largestTopAsked = count;
    }
  }

  /**
   * An item's rank, from 1. The first that lies far outside the top costs a sort, which later
   * epochs keep up to date for as long as they change few scores.
   */
  public int rank(int item) {
    if (rankInTop(item) == 0 && ++rankQueries > items.bound() / ITEMS_PER_RANK_QUERY) {
      extendTop(Options.ALL);
    } else if (rankInTop(item) == 0 && !totals.order.isSorted()) {
      extendTop(NEAR_TOP);
    }
    return rankInTop(item) > 0 ? rankInTop(item) : totals.order.rank(item, ties);
  }

  /** 0 for an item outside the largest top so far. */
  int rankInTop(int item) {
    for (int i = topRanks.size(); i < top.length; i++) {
      topRanks.put(top[i], i + 1);
    }
    return topRanks.get(item);
  }

  /** How many nodes a node's number would cut off, directions ignored. O(n + m) once an epoch. */
  public int cutsOff(int node) {
    if (cutSizes == null) {
      cutSizes = CutSizes.of(replica().snapshot());
    }
    return cutSizes[node];
  }

  /**
   * Freeman's centralization: the mean shortfall of the other nodes' normalised scores from the
   * best. It is 1 for a star, and 0 where all nodes are alike. Null unless every pair counts once.
   */
  @Nullable Double centralization() {
    if (totals.presentPairs != null) {
      return null;
    }
    double highest = scale.score(keys.highestKey());
    double total = scale.uncapped(keys.sumOfKeys());
    for (IntIterator best = byScore(); highest == scale.cap() && best.hasNext(); ) {
      double excess = scale.uncapped(keys.key(best.nextInt())) - scale.cap();
      if (excess <= 0) {
        break;
      }
      total -= excess;
    }
    int nodes = replica().nodeCount();
    double shortfall = nodes * highest - total;
    // Of equal scores, the subtraction leaves only rounding errors.
    return shortfall <= 1e-12 * total ? 0 : shortfall / normalizer / (nodes - 1);
  }

  Ranking.Entry entry(int item, int rank, @Nullable Integer previousRank) {
    return new Ranking.Entry(
        rank,
        node(item),
        target(item),
        score(item),
        normalized(item),
        totals.error(item),
        previousRank);
  }

  /** An item's key; {@link TournamentTree#ABSENT} for any other number. It reads no name. */
  double key(int item) {
    return item >= 0 && item < keys.capacity() ? keys.key(item) : TournamentTree.ABSENT;
  }

  ScoreTotals totals() {
    return totals;
  }

  TieRule ties() {
    return ties;
  }

  int samples() {
    return totals.samples();
  }

  RankedItems items() {
    return items;
  }
}
