/**
 * The options that every entry point shares, and the config file that can hold them.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.connectors.settings;

import org.jspecify.annotations.NullMarked;
