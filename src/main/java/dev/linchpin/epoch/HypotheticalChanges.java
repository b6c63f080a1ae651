package dev.linchpin.epoch;

import dev.linchpin.Event;
import java.util.List;

/**
 * What makes an epoch a what-if: workers and reducer take its delta back once they have computed
 * it, and no later epoch builds on it.
 *
 * @param changes the events that are tried
 * @param fromScratch whether the real scores are not to be built on, because the ack of an earlier
 *     attempt said that they {@linkplain EpochAck.Disposition#DRIFTED drift}
 */
public record HypotheticalChanges(List<Event> changes, boolean fromScratch) {}
