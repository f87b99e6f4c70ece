/** A direct solver for the minimisation that defines Φ, under any separable weight. It is not part of the API. */
@NullMarked
package carleman.solver.internal.direct;

import org.jspecify.annotations.NullMarked;
