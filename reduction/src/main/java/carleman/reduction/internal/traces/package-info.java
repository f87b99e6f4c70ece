/** What traces tell by themselves, of their spectrum and of where their sources are, and the filters for them. */
@NullMarked
package carleman.reduction.internal.traces;

import org.jspecify.annotations.NullMarked;
