/** The commands {@code run} and {@code simulate}. */
@NullMarked
package carleman.app.internal.run;

import org.jspecify.annotations.NullMarked;
