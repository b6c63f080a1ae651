package dev.linchpin.keep;

import dev.linchpin.BadEventException;
import dev.linchpin.keep.weights.DecimalWeight;
import dev.linchpin.keep.weights.WeightQuantizer;
import dev.linchpin.keep.weights.WeightSum;
import dev.linchpin.memory.MemoryBudget;
import dev.linchpin.option.OptionException;
import dev.linchpin.option.OptionName;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Refuses an event, before it changes anything, if the graph would outgrow its memory or the range
 * of integer lengths.
 *
 * <p>Each check takes the window's horizon as it will be after the event, and treats the rows up to
 * that time as already expired. A refused event does not move the clock, so without this a window
 * that is at a limit would refuse every event from then on.
 */
final class CapacityCheck {
  /** The most rows, and the most nodes, that one graph's arrays can index. */
  private static final int MAX_ROWS_OR_NODES = 250_000_000;

  private static final OptionName WINDOW = new OptionName("Options.window", "a --window");

  private CapacityCheck() {}

  /** Checks that one more row or node fits. */
  static void checkSize(GraphTables tables, GraphMemoryQuota quota, long horizon) {
    boolean atLimit = Math.max(tables.rows.size(), tables.nodes.count()) >= MAX_ROWS_OR_NODES;
    if (!(atLimit || quota.isFull()) || tables.hasExpiredRows(horizon)) {
      return;
    }
    String size = "%d edges and %d nodes".formatted(tables.edgeCount(), tables.nodes.count());
    OptionException refusal =
        atLimit
            ? new OptionException(
                "the graph has %s, and the limit is %d of either: split it, or set %s",
                size, MAX_ROWS_OR_NODES, WINDOW)
            : new OptionException(
                "the limit on the edges that fit the heap is reached (graphs may take %d MB, and"
                    + " this one has %s): give Java more, as in JAVA_OPTS=-Xmx%dm, or set %s",
                quota.megabytes(), size, 2 * MemoryBudget.heapMegabytes(), WINDOW);
    throw refusal.asBadEvent();
  }

  /**
   * Checks that no length would round to 0. Even a new node can cause that: paths may get longer,
   * which forces a coarser scale.
   *
   * @param added the event's weight, or null if it adds none
   * @param edge the edge that gets that weight, or -1 if it is new
   * @param replacedRow the row whose weight the event replaces, or -1
   * @param nodes an upper bound on the number of nodes after the event
   */
  static void checkWeights(
      GraphTables tables,
      @Nullable DecimalWeight added,
      int edge,
      int replacedRow,
      int nodes,
      long horizon) {
    RowTable rows = tables.rows;
    DecimalWeight counted =
        added != null && rows.sumsWeights ? checkedSum(rows, added, edge, replacedRow) : added;
    if (tables.quantizer.canSurelyRepresent(counted, nodes)) {
      return;
    }
    // Sums drift apart as rows leave, which cannot be refused. Later events are not to blame.
    if (rows.sumsWeights && !tables.quantizer.canRepresent(tables.nodes.count())) {
      return;
    }
    IntList leavingRows = new IntArrayList();
    rows.forEachRowUpTo(horizon, leavingRows::add);
    if (replacedRow >= 0 && !leavingRows.contains(replacedRow)) {
      leavingRows.add(replacedRow);
    }
    leavingRows.removeIf((int row) -> tables.edges.isLoop(rows.edge(row)));
    WeightSwap swap =
        rows.sumsWeights
            ? swapOfSums(rows, added, edge, leavingRows)
            : new WeightSwap(
                leavingRows.intStream().mapToObj(rows::weight).toList(),
                added == null ? List.of() : List.of(added));

    // Try the change on the quantizer alone, and then undo it.
    swap.count(tables.quantizer, 1);
    boolean representable = tables.quantizer.canRepresent(nodes);
    String range = representable ? "" : tables.quantizer.describeRange();
    swap.count(tables.quantizer, -1);
    if (!representable) {
      throw new BadEventException(
          ("with %s the weights would run %s, too far apart to add up in 18 digits, and the"
                  + " shortest length would round to nothing: bring the weights closer together")
              .formatted(
                  counted == null ? "another node" : "the weight " + counted.toDecimal(), range));
    }
  }

  /** The weights that an event would take out of the quantizer, and those that it would put in. */
  private record WeightSwap(List<DecimalWeight> leaving, List<DecimalWeight> entering) {
    void count(WeightQuantizer quantizer, int sign) {
      (sign > 0 ? entering : leaving).forEach(weight -> quantizer.count(weight, 1));
      (sign > 0 ? leaving : entering).forEach(weight -> quantizer.count(weight, -1));
    }
  }

  /** The edge's weight once it has the added row, which must lie in the range of weights. */
  private static DecimalWeight checkedSum(
      RowTable rows, DecimalWeight added, int edge, int replacedRow) {
    WeightSum sum = rows.sum(edge).plus(added);
    if (replacedRow >= 0 && rows.edge(replacedRow) == edge) {
      sum = sum.minus(rows.weight(replacedRow));
    }
    DecimalWeight weight = sum.toWeight();
    if (weight.magnitude() > 300 && Double.isInfinite(sum.total().doubleValue())) {
      throw new BadEventException(
          "the pair's weights would add up to over 1.7e308: give them in a larger unit");
    }
    return weight;
  }

  private static WeightSwap swapOfSums(
      RowTable rows, @Nullable DecimalWeight added, int edge, IntList leavingRows) {
    Map<Integer, WeightSum> sumsAfter = new HashMap<>();
    if (added != null) {
      sumsAfter.put(edge, rows.sum(edge).plus(added));
    }
    for (int row : leavingRows.toIntArray()) {
      WeightSum sum = sumsAfter.computeIfAbsent(rows.edge(row), rows::sum);
      sumsAfter.put(rows.edge(row), sum.minus(rows.weight(row)));
    }
    return new WeightSwap(
        weightsOf(sumsAfter.keySet().stream().map(rows::sum)),
        weightsOf(sumsAfter.values().stream()));
  }

  private static List<DecimalWeight> weightsOf(Stream<WeightSum> sums) {
    return sums.filter(sum -> !sum.isZero()).map(WeightSum::toWeight).toList();
  }
}
