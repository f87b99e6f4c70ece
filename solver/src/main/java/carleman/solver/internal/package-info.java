/** The contraction loop. It is not part of the API. */
@NullMarked
package carleman.solver.internal;

import org.jspecify.annotations.NullMarked;
