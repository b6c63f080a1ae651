/**
 * Measures the papers' algorithms beside the default one.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.benchmarks.papers;

import org.jspecify.annotations.NullMarked;
