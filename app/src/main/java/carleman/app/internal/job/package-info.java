/** What the commands do: from a configuration to files of results. */
@NullMarked
package carleman.app.internal.job;

import org.jspecify.annotations.NullMarked;
