package dev.linchpin.alert;

import dev.linchpin.keeper.PageReader;
import dev.linchpin.keeper.PageWriter;
import org.jspecify.annotations.Nullable;

/**
 * Where a subject stood at an epoch, kept for an alert that a period's end may cause later.
 *
 * @param rank its rank, or null if it was absent
 * @param score its score
 * @param normalized its normalised score
 */
record Reading(@Nullable Integer rank, double score, double normalized) {
  static final Reading ABSENT = new Reading(null, 0, 0);

  void write(PageWriter out) {
    out.number(rank == null ? 0 : rank).real(score).real(normalized);
  }

  static Reading read(PageReader in) {
    int rank = in.integer();
    return new Reading(rank == 0 ? null : rank, in.real(), in.real());
  }
}
