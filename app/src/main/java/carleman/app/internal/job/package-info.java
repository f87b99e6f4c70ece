/** What every command shares: its request, its outcome, and the folder that takes its results. */
@NullMarked
package carleman.app.internal.job;

import org.jspecify.annotations.NullMarked;
