/**
 * Turns files and topic records into events.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.connectors.format;

import org.jspecify.annotations.NullMarked;
