/** From the sections of a configuration to what they describe: the scan, the medium, the pixels and the method. */
@NullMarked
package carleman.app.internal.experiment;

import org.jspecify.annotations.NullMarked;
