/**
 * The distributed algorithm of Hua et al., on a simulated CONGEST network.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.congest;

import org.jspecify.annotations.NullMarked;
