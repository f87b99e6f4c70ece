/** The k-space stepper. Not an API: it changes without notice. */
@NullMarked
package carleman.forward.internal;

import org.jspecify.annotations.NullMarked;
