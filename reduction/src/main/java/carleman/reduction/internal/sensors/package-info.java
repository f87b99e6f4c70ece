/** From pressure alone to Cauchy data, for sensors on a ring or a box. It is not part of the API. */
@NullMarked
package carleman.reduction.internal.sensors;

import org.jspecify.annotations.NullMarked;
