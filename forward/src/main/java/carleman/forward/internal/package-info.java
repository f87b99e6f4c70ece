/** Fourier transforms and interpolation shared between Carleman's modules. Not an API: it changes without notice. */
@NullMarked
package carleman.forward.internal;

import org.jspecify.annotations.NullMarked;
