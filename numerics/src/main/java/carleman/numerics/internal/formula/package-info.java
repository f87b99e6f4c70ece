/** Arithmetic formulas: parsed by a grammar, differentiated exactly, and evaluated on whole arrays. */
@NullMarked
package carleman.numerics.internal.formula;

import org.jspecify.annotations.NullMarked;
