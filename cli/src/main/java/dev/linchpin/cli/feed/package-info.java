/**
 * Sends events to the edges topic.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.cli.feed;

import org.jspecify.annotations.NullMarked;
