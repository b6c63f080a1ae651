package dev.linchpin.kernel;

import dev.linchpin.graph.Arcs;
import java.util.ArrayList;
import java.util.List;

/** What sweeps have added up, by node. A channel that the measure leaves alone is empty. */
public final class Tally {
  private final Measure measure;
  private final double[] scores;
  private final double[] seconds;
  private final double[] farthest;
  private final List<ArcScores> arcScores = new ArrayList<>();

  /**
   * Scores by arc.
   *
   * @param arcs what the indices mean
   * @param flipped whether these arcs run against the real edges
   * @param scores the sums
   */
  public record ArcScores(Arcs arcs, boolean flipped, double[] scores) {}

  /** Zeros for {@code size} nodes. */
  public Tally(Measure measure, int size) {
    boolean distances = measure.kind() == Measure.Kind.DISTANCES;
    this.measure = measure;
    scores = new double[size];
    seconds = new double[distances || measure.squares() ? size : 0];
    farthest = new double[distances ? size : 0];
  }

  /** What is added up. */
  public Measure measure() {
    return measure;
  }

  /** The measure's sum. */
  public double[] scores() {
    return scores;
  }

  /** The sum of squares, or for distances the number of pairs. */
  public double[] seconds() {
    return seconds;
  }

  /** The greatest distance from a swept source. */
  public double[] farthest() {
    return farthest;
  }

  /** The sums by arc, for each set of arcs that was swept. */
  public List<ArcScores> arcScores() {
    return arcScores;
  }

  double[] scoresOf(Arcs arcs, boolean flipped) {
    for (ArcScores known : arcScores) {
      if (known.arcs() == arcs && known.flipped() == flipped) {
        return known.scores();
      }
    }
    double[] sums = new double[arcs.count()];
    arcScores.add(new ArcScores(arcs, flipped, sums));
    return sums;
  }

  /** Credits the ends of one pair. A directed distance belongs to the real target alone. */
  void addEnds(Sweep sweep, int source, int target, double weight, double distance) {
    if (measure.endpoints()) {
      scores[source] += weight;
      scores[target] += weight;
      return;
    }
    if (!sweep.reversed()) {
      scores[target] += weight * distance;
      seconds[target] += weight;
      if (distance > farthest[target]) {
        farthest[target] = distance;
      }
    }
    if (sweep.reversed() || !sweep.graph().directed()) {
      scores[source] += weight * distance;
      seconds[source] += weight;
    }
  }
}
