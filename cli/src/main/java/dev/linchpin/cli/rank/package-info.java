/**
 * The commands that rank a file without Flink or Kafka.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.cli.rank;

import org.jspecify.annotations.NullMarked;
