/**
 * Alert rules, and their evaluation over a graph's epochs.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.alert;

import org.jspecify.annotations.NullMarked;
