package dev.linchpin.kernel;

import dev.linchpin.graph.Arcs;

/**
 * The lane kernel: Brandes' two passes for many sources at once, one in each lane of a row.
 *
 * <p>This is Kintali's algebraic method on a sparse matrix. Forward, a visit adds up its parents'
 * counts. Backward, it adds its shares to its parents' sums. A lane in which an arc lies on no
 * shortest path meets a count of 0 there, so neither pass tests anything per arc. For graphs
 * without lengths or copies. Not thread-safe.
 */
final class Lanes {
  private static final boolean COUNTING = Boolean.getBoolean("linchpin.count");
  private static final double[] NO_ARCS = new double[0];

  private final Levels levels = new Levels();
  private final Rows rows;
  private final long memory;
  private long rowBytes;

  Lanes(long memory) {
    this.memory = memory;
    rows = new Rows(memory);
  }

  Attempt sweep(Sweep sweep, int first, int lanes, Tally tally) {
    Measure measure = tally.measure();
    if (!levels.search(sweep, first, lanes, measure, 16 * Rows.widthFor(lanes), memory)) {
      return Attempt.TOO_LARGE;
    }
    if (measure.kind() != Measure.Kind.DISTANCES) {
      levels.prune(sweep.targets());
      rows.reset(levels.rowCount, levels.mostLiveRows, sweep.weights(), first, lanes);
      for (int level = 0; level < levels.firsts.size() - 1; level++) {
        forward(level);
      }
      // A count grows by less than a factor n a level.
      int bits = 32 - Integer.numberOfLeadingZeros(sweep.to() - sweep.from());
      if ((long) bits * levels.firsts.size() > 900 && rows.overflowed(levels.rowCount)) {
        // A later sweep does not write the rows that it prunes, and would find these counts there.
        rows.clearCounts(0, levels.rowCount);
        return Attempt.OVERFLOW;
      }
      for (int level = levels.firsts.size() - 2; level > 0; level--) {
        backward(sweep, level, tally);
      }
      rowBytes += COUNTING ? 3L * Double.BYTES * rows.width() * parentsUsed(sweep) : 0;
    }
    if (measure.creditsEnds()) {
      creditEnds(sweep, first, tally);
    }
    return Attempt.DONE;
  }

  /** The mean number of levels at which the last sweep's lanes reached a node. */
  double levelsPerNode() {
    return (double) levels.visits / levels.reached;
  }

  /** The bytes of parents' rows read and written so far, under {@code -Dlinchpin.count=true}. */
  long rowBytes() {
    return rowBytes;
  }

  private long parentsUsed(Sweep sweep) {
    long count = 0;
    for (int i = 0; i < levels.visits; i++) {
      boolean used = levels.rows[i] != Levels.NO_ROW || sweep.targets()[levels.nodes[i]] > 0;
      count += used ? levels.bounds[i + 1] - levels.bounds[i] : 0;
    }
    return count;
  }

  private void forward(int level) {
    int first = levels.firsts.getInt(level);
    int end = levels.end(level);
    if (rows.width() == WideRows.WIDTH) {
      for (int i = first; i < end; i += Levels.RUN) {
        WideRows.gather(rows, levels, i, levels.withRows(i, end));
      }
    } else {
      for (int i = first; i < end; i++) {
        if (levels.rows[i] != Levels.NO_ROW) {
          gather(i);
        }
      }
    }
    levels.starts.count(level, rows);
  }

  private void gather(int visit) {
    Levels l = levels;
    rows.gather(l.rows[visit], l.masks[visit], l.parents, l.bounds[visit], l.bounds[visit + 1]);
  }

  private void backward(Sweep sweep, int level, Tally tally) {
    int first = levels.firsts.getInt(level);
    int end = levels.end(level);
    levels.starts.discharge(level, rows);
    double stretch = tally.measure().scaled() ? level : 1;
    if (rows.width() == WideRows.WIDTH && tally.measure().kind() == Measure.Kind.NODES) {
      for (int i = first; i < end; i += Levels.RUN) {
        int inner = levels.withRows(i, end);
        int ends = levels.wanted(i, end, sweep.targets()) & ~inner;
        WideRows.shareRows(rows, levels, i, inner, sweep.targets(), stretch, tally);
        WideRows.shareEnds(rows, levels, i, ends, sweep.targets(), 1 / stretch);
        WideRows.scatter(rows, levels, i, inner | ends);
      }
    } else {
      backwardByRow(sweep, first, end, stretch, tally);
    }
  }

  private void backwardByRow(Sweep sweep, int first, int end, double stretch, Tally tally) {
    Measure measure = tally.measure();
    boolean stress = measure.kind() == Measure.Kind.STRESS;
    boolean edges = measure.kind() == Measure.Kind.EDGES;
    Arcs in = sweep.graph().in();
    double[] arcScores = edges ? tally.scoresOf(in, !sweep.reversed()) : NO_ARCS;
    Levels l = levels;
    for (int i = first; i < end; i++) {
      int v = l.nodes[i];
      int row = l.rows[i];
      if (row != Rows.SPARE) {
        rows.credit(row, v, stretch, tally);
      } else if (sweep.targets()[v] == 0) {
        continue;
      } else if (!stress) {
        gather(i);
      }
      rows.share(row, l.masks[i], sweep.targets()[v] / stretch, !stress);
      if (row != Rows.SPARE) {
        rows.clearSums(row);
      }
      rows.scatter(l.parents, l.bounds[i], l.bounds[i + 1]);
      if (edges) {
        for (int p = l.bounds[i]; p < l.bounds[i + 1]; p++) {
          arcScores[l.parentArcs[p]] += rows.flow(l.parents[p]);
        }
      }
    }
  }

  private void creditEnds(Sweep sweep, int first, Tally tally) {
    for (int level = 1; level < levels.firsts.size() - 1; level++) {
      for (int i = levels.firsts.getInt(level); i < levels.firsts.getInt(level + 1); i++) {
        int v = levels.nodes[i];
        for (int mask = levels.masks[i]; mask != 0; mask &= mask - 1) {
          int index = first + Integer.numberOfTrailingZeros(mask);
          double weight = sweep.weights()[index] * sweep.targets()[v];
          tally.addEnds(sweep, sweep.sources()[index], v, weight, level);
        }
      }
    }
  }
}
