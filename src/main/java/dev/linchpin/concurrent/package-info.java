/**
 * Runs numbered tasks on several threads, and lets background work give way to urgent work.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.concurrent;

import org.jspecify.annotations.NullMarked;
