package dev.linchpin.rank;

import dev.linchpin.WhatIf;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntIterator;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A what-if's scores beside the real ones. Valid while the replica has the what-if's changes. If
 * those alter few scores, so that the real order was only borrowed, it reads no others.
 */
final class ScoreComparison {
  private static final ScoreScale UNSCALED = new ScoreScale(1, 1, 0, Double.MAX_VALUE);

  private final ScoreTable real;
  private final ScoreTable changed;
  private final Runnable checkCancelled;

  /** The real key of each item that has changed; null if any item may have. */
  private final @Nullable Int2DoubleMap replacedKeys;

  private final TieRule tiedRises;
  private final IntArrayList risenItems = new IntArrayList();
  private final DoubleArrayList rises = new DoubleArrayList();

  ScoreComparison(ScoreTable real, ScoreTable changed, Runnable checkCancelled) {
    this.real = real;
    this.changed = changed;
    this.checkCancelled = checkCancelled;
    replacedKeys = changed.totals().order.lendersKeys();
    tiedRises = new TieRule(UNSCALED, changed.ties().absoluteTolerance());
  }

  /** The real item of the node or edge that is {@code item} in the what-if, or -1. */
  int realItem(int item) {
    int same = real.items().sameAs(changed.items(), item);
    return realKey(same) == TournamentTree.ABSENT ? -1 : same;
  }

  /** The real score of the node or edge that is {@code item} in the what-if, or 0. */
  double realScore(int item) {
    double key = realKey(real.items().sameAs(changed.items(), item));
    return real.ties().scale().score(Math.max(0, key));
  }

  private double realKey(int realItem) {
    return replacedKeys == null
        ? real.key(realItem)
        : replacedKeys.getOrDefault(realItem, real.key(realItem));
  }

  /** The items whose scores rise most. Rises tie as scores do. Call once. */
  List<WhatIf.Gainer> gainers(int count) {
    if (replacedKeys == null) {
      for (int item = 0, bound = changed.items().bound(); item < bound; item++) {
        noteRise(item);
      }
    } else {
      replacedKeys.keySet().forEach((int item) -> noteRise(item));
      noteRisesOfScale(replacedKeys.keySet(), count);
    }
    ItemOrder byRise =
        new ItemOrder(
            (a, b) -> changed.items().compareByName(risenItems.getInt(a), risenItems.getInt(b)),
            checkCancelled);
    byRise.update(risenItems.size(), rises::getDouble);
    List<WhatIf.Gainer> best = new ArrayList<>();
    for (int index : byRise.top(count, tiedRises)) {
      int item = risenItems.getInt(index);
      best.add(
          new WhatIf.Gainer(
              changed.node(item), changed.target(item), changed.score(item), realScore(item)));
    }
    return List.copyOf(best);
  }

  /**
   * Notes the items that keep their keys, but gain from a new {@link ScoreScale}, as all do when an
   * estimate's graph gets another node. Below the cap they gain in proportion to their scores, so
   * only the best {@code count} matter, and those whose rises tie with the last.
   */
  private void noteRisesOfScale(IntSet noted, int count) {
    ScoreScale before = real.ties().scale();
    ScoreScale after = changed.ties().scale();
    if (after.uncapped(1) <= before.uncapped(1) && after.cap() <= before.cap()) {
      return;
    }
    double leastRise = 0;
    int uncapped = 0;
    for (IntIterator items = changed.byScore(); items.hasNext(); ) {
      int item = items.nextInt();
      if (noted.contains(item)) {
        continue;
      }
      double rise = noteRise(item);
      if (changed.score(item) < after.cap() && realScore(item) < before.cap()) {
        if (rise == 0 || rise < leastRise) {
          return;
        }
        if (++uncapped == count) {
          // From here on, only a rise that ties with this one can be among the best.
          leastRise = tiedRises.floor(rise);
        }
      }
    }
  }

  /** Returns an item's rise, or 0 if its score has fallen or still ties with what it was. */
  private double noteRise(int item) {
    checkCancelled.run();
    if (changed.key(item) <= 0) {
      return 0;
    }
    double score = changed.score(item);
    double rise = score - realScore(item);
    if (rise <= Math.max(tiedRises.absoluteTolerance(), TieRule.RELATIVE_TOLERANCE * score)) {
      return 0;
    }
    risenItems.add(item);
    rises.add(rise);
    return rise;
  }
}
