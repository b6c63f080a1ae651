/**
 * The reducer operator, which sums the workers' results, ranks, evaluates alert rules, and answers
 * questions.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.flink.rank;

import org.jspecify.annotations.NullMarked;
