package dev.linchpin.rank;

import dev.linchpin.WhatIf;
import dev.linchpin.epoch.EpochAck;
import org.jspecify.annotations.Nullable;

/**
 * A what-if that the reducer has finished.
 *
 * @param answer its record, or null if the totals have drifted, so that it must start from scratch
 * @param ack what tells the keeper which of the two it is
 */
public record WhatIfOutcome(@Nullable WhatIf answer, EpochAck ack) {}
