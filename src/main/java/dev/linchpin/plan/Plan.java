package dev.linchpin.plan;

import dev.linchpin.graph.Graph;
import dev.linchpin.kernel.Measure;
import dev.linchpin.kernel.Sweep;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The work of one epoch. The scores change by the gains, less the losses, plus the constants.
 *
 * <p>A plan depends only on the graphs and on what the epoch says, so all workers derive the same.
 *
 * @param strategy its name in a ranking's {@code work}
 * @param fresh whether the scores start from 0, and not from those of the basis
 * @param measure what the sweeps add up
 * @param gains sweeps to add
 * @param losses sweeps to subtract
 * @param nodes the node that each node of the swept graphs stands for
 * @param constants what each of the first nodes gains besides
 * @param sample the sources of an estimate, ascending; empty when the plan is exact
 * @param basis what a later plan can build on, or null for a passing estimate
 */
public record Plan(
    String strategy,
    boolean fresh,
    Measure measure,
    List<Sweep> gains,
    List<Sweep> losses,
    int[] nodes,
    double[] constants,
    int[] sample,
    @Nullable Basis basis) {

  // With lengths or copies, a source costs about so many times as much: in a lane, and by itself.
  private static final int WEIGHTED_COST = 5;
  private static final int SCALAR_COST = 20;

  /** What a source costs in a range of nodes. The unit is one unit arc in one lane. */
  public static double sourceCost(Graph graph, int from, int to, Measure measure) {
    int factor = graph.unitArcs() ? 1 : measure.ignoresDistance() ? WEIGHTED_COST : SCALAR_COST;
    return factor * size(graph, from, to);
  }

  /** What it costs to find the distances from one node: in a wave, or with lengths by itself. */
  static double searchCost(Graph graph, int from, int to) {
    return (graph.weighted() ? SCALAR_COST : 1) * size(graph, from, to);
  }

  private static double size(Graph graph, int from, int to) {
    return graph.out().start(to) - graph.out().start(from) + 4.0 * (to - from);
  }

  /** What all the sweeps cost. */
  public double cost() {
    return cost(gains) + cost(losses);
  }

  private double cost(List<Sweep> sweeps) {
    double cost = 0;
    for (Sweep sweep : sweeps) {
      cost += sweep.sources().length * sourceCost(sweep.graph(), sweep.from(), sweep.to(), measure);
    }
    return cost;
  }
}
