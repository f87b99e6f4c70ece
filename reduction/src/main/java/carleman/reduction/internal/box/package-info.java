/** The discretisation of Φ on a rectangle or a cuboid, by Legendre polynomials. It is not part of the API. */
@NullMarked
package carleman.reduction.internal.box;

import org.jspecify.annotations.NullMarked;
