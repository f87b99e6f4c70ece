/** The command {@code solve}. */
@NullMarked
package carleman.app.internal.solve;

import org.jspecify.annotations.NullMarked;
