/**
 * A local cluster of real processes, the faults done to it, and the check of what it published.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.benchmarks.faults;

import org.jspecify.annotations.NullMarked;
