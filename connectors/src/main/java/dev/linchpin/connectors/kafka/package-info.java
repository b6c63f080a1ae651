/**
 * The topics, the settings of every Kafka client, and a broker that runs in this process.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.connectors.kafka;

import org.jspecify.annotations.NullMarked;
