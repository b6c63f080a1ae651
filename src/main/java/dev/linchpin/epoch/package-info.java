/**
 * Epochs, and the roles that compute and rank them: pacer, worker and reducer.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.epoch;

import org.jspecify.annotations.NullMarked;
