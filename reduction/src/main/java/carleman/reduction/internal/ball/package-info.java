/** The reduced system on a disc and on a ball. It is not part of the API. */
@NullMarked
package carleman.reduction.internal.ball;

import org.jspecify.annotations.NullMarked;
