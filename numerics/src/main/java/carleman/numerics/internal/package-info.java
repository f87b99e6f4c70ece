/** Kernels, matrices, transforms, interpolation and least squares. It is not part of the API. */
@NullMarked
package carleman.numerics.internal;

import org.jspecify.annotations.NullMarked;
