/**
 * Searches over a graph's arcs: for shortest paths, for components, and for what a node cuts off.
 *
 * <p>Internal: only Linchpin's own modules may use this package, and it may change in any release.
 */
@NullMarked
package dev.linchpin.graph.search;

import org.jspecify.annotations.NullMarked;
