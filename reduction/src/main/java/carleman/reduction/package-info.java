/** From measured waves to an elliptic system: the conditioning of traces, and the Klibanov basis. */
@NullMarked
package carleman.reduction;

import org.jspecify.annotations.NullMarked;
