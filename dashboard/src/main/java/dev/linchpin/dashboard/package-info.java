/**
 * The HTTP API, the page, the metrics and alert delivery, all built from the job's topics.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.dashboard;

import org.jspecify.annotations.NullMarked;
