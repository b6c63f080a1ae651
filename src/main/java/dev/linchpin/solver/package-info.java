/**
 * What the papers' algorithms share: searches, wide path counts, components and threads.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.solver;

import org.jspecify.annotations.NullMarked;
