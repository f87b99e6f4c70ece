/**
 * The resolution of a frame, the projection of its Cauchy data, and the reduced system. Not an API: it changes without
 * notice.
 */
@NullMarked
package carleman.reduction.internal;

import org.jspecify.annotations.NullMarked;
