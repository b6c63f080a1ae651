/**
 * The entry point, which gathers the commands.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.cli;

import org.jspecify.annotations.NullMarked;
