/**
 * The keeper, worker and reducer operators, their state, and the messages between them.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.flink.stage;

import org.jspecify.annotations.NullMarked;
