/**
 * Plans: which sweeps bring the scores of one graph to those of the next.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.plan;

import org.jspecify.annotations.NullMarked;
