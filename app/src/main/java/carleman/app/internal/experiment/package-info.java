/** Builds the scan, the medium, the pixels and the method from a configuration, and reconstructs its frames. */
@NullMarked
package carleman.app.internal.experiment;

import org.jspecify.annotations.NullMarked;
