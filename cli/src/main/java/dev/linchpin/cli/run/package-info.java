/**
 * The commands that keep running, with their embedded broker and Flink.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.cli.run;

import org.jspecify.annotations.NullMarked;
