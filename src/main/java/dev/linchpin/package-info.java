/** Linchpin's public Java API: an {@link dev.linchpin.Engine} turns events into rankings. */
@NullMarked
package dev.linchpin;

import org.jspecify.annotations.NullMarked;
