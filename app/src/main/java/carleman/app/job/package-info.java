/** Whole configurations, run from Java as the command line runs them. Start at {@link carleman.app.job.Job}. */
@NullMarked
package carleman.app.job;

import org.jspecify.annotations.NullMarked;
