/**
 * Reads the file of alert rules.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.connectors.rules;

import org.jspecify.annotations.NullMarked;
