/** Φ on the unit disc and the unit ball. It is not part of the API. */
@NullMarked
package carleman.solver.internal.ball;

import org.jspecify.annotations.NullMarked;
