/** Many cases at once: sweeps, their tables and plots, Slurm arrays, and the built-in checks. */
@NullMarked
package carleman.app.internal.study;

import org.jspecify.annotations.NullMarked;
