/** The request, the result and the output folder that all commands share. */
@NullMarked
package carleman.app.internal.job;

import org.jspecify.annotations.NullMarked;
