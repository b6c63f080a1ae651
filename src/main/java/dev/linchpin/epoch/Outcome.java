package dev.linchpin.epoch;

import dev.linchpin.Ranking;
import dev.linchpin.keeper.Summary;
import org.jspecify.annotations.Nullable;

/**
 * A finished epoch.
 *
 * @param ranking what to publish, or null if it repeats what is published or must be redone
 * @param standings every score behind the ranking, until the next epoch is accepted
 * @param summary the cut
 * @param receipt what the pacer must hear, in every case
 */
public record Outcome(
    @Nullable Ranking ranking, @Nullable Standings standings, Summary summary, Receipt receipt) {}
