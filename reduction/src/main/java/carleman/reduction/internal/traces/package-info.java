/** Filters for traces, and estimates from them: the spectrum, the arrival times, the support and the model grid. */
@NullMarked
package carleman.reduction.internal.traces;

import org.jspecify.annotations.NullMarked;
