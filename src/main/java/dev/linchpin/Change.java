package dev.linchpin;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * A net change to one edge between two epochs.
 *
 * @param op {@code INSERT} for a new edge or a new weight, or {@code DELETE}
 * @param source the edge's first end
 * @param target the edge's second end
 * @param weight the new weight of an insert in a weighted graph
 */
public record Change(Event.Op op, String source, String target, @Nullable BigDecimal weight) {}
