/**
 * What the commands show: rankings, notes and progress.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.cli.terminal;

import org.jspecify.annotations.NullMarked;
