/**
 * The keeper: a graph's rows, and the net changes between two cuts.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.keeper;

import org.jspecify.annotations.NullMarked;
