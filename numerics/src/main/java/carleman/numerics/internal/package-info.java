/** Kernels, matrices, transforms, interpolation and least squares. Not an API: it changes without notice. */
@NullMarked
package carleman.numerics.internal;

import org.jspecify.annotations.NullMarked;
