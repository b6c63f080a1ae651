/**
 * The job from Kafka to Kafka, as run and the cluster's jar build it.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.flink.job;

import org.jspecify.annotations.NullMarked;
