/** The reconstruction of the initial pressure. Start at {@link carleman.app.Reconstruction}. */
@NullMarked
package carleman.app;

import org.jspecify.annotations.NullMarked;
