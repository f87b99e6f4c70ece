/** Sensor layouts, and the linear maps from an image to its traces. Not an API: it changes without notice. */
@NullMarked
package carleman.forward.internal.sensors;

import org.jspecify.annotations.NullMarked;
