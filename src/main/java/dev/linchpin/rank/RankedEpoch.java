package dev.linchpin.rank;

import dev.linchpin.Ranking;
import dev.linchpin.epoch.EpochAck;
import dev.linchpin.keep.EpochSummary;
import org.jspecify.annotations.Nullable;

/**
 * An epoch that the reducer has finished.
 *
 * @param ranking what to publish, or null if it repeats what is published or must be redone
 * @param scores every score behind the latest ranking, valid until the reducer accepts the next
 *     epoch; null if this epoch does not have them
 * @param summary what the keeper said of the epoch
 * @param ack what the scheduler must be sent, in every case
 */
public record RankedEpoch(
    @Nullable Ranking ranking, @Nullable ScoreTable scores, EpochSummary summary, EpochAck ack) {}
