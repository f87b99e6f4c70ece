/** The k-space stepper. It is not part of the API. */
@NullMarked
package carleman.forward.internal;

import org.jspecify.annotations.NullMarked;
