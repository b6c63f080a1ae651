/**
 * Kintali's randomized parallel algorithm: paths over sampled hubs, then a pass over all pairs.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.hubs;

import org.jspecify.annotations.NullMarked;
