/** Faults of single channels, which show without a model of the wave. */
@NullMarked
package carleman.imaging.internal.channels;

import org.jspecify.annotations.NullMarked;
