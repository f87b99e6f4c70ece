/** The command {@code inspect}. */
@NullMarked
package carleman.app.internal.inspect;

import org.jspecify.annotations.NullMarked;
