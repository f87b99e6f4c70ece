/** The parts of the Carleman contraction that every problem shares: the weight, and the record of an iteration. */
@NullMarked
package carleman.solver;

import org.jspecify.annotations.NullMarked;
