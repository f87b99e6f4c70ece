/** From a configuration to measurements: simulated, or read from arrays, IPASC or k-Wave files. */
@NullMarked
package carleman.app.internal.scan;

import org.jspecify.annotations.NullMarked;
