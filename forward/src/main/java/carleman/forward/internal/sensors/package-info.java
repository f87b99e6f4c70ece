/** Sensor layouts, and the linear maps from an image to its traces. It is not part of the API. */
@NullMarked
package carleman.forward.internal.sensors;

import org.jspecify.annotations.NullMarked;
