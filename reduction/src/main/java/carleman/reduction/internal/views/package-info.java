/**
 * Compares what opposite sensors have recorded, to find the timing and the phase of a scan. Not part of the public API.
 */
@NullMarked
package carleman.reduction.internal.views;

import org.jspecify.annotations.NullMarked;
