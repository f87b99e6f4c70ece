/** The detection of faulty channels, which needs no model of the wave. */
@NullMarked
package carleman.imaging.internal.channels;

import org.jspecify.annotations.NullMarked;
