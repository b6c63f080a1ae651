/**
 * Sweeps: shortest paths from a list of sources, added up into a tally.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.kernel;

import org.jspecify.annotations.NullMarked;
