/** Pictures, plots and self-contained pages. */
@NullMarked
package carleman.app.internal.report;

import org.jspecify.annotations.NullMarked;
