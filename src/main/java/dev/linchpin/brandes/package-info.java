/**
 * Brandes' algorithm as he gave it, for a baseline.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.brandes;

import org.jspecify.annotations.NullMarked;
