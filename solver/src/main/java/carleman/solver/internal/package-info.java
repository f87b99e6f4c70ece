/** The contraction loop. Not an API: it changes without notice. */
@NullMarked
package carleman.solver.internal;

import org.jspecify.annotations.NullMarked;
