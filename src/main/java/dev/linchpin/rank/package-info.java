/**
 * The reducer: adds up the workers' results, and keeps the items ranked, at the cost of the scores
 * that change. It also answers what-ifs, and makes snapshots of the scores.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.rank;

import org.jspecify.annotations.NullMarked;
