/**
 * Immutable graphs over dense node numbers.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.graph;

import org.jspecify.annotations.NullMarked;
