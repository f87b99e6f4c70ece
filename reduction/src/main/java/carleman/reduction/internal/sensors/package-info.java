/** From pressure alone to Cauchy data, for sensors on a ring or a box. Not an API: it changes without notice. */
@NullMarked
package carleman.reduction.internal.sensors;

import org.jspecify.annotations.NullMarked;
