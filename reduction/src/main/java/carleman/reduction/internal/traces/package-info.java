/** What traces tell by themselves: their spectrum, where their sources are and what grid models them. Also their filters. */
@NullMarked
package carleman.reduction.internal.traces;

import org.jspecify.annotations.NullMarked;
