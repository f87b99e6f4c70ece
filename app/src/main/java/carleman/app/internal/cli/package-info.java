/** The command line. The commands and their options are stable; these classes are not an API. */
@NullMarked
package carleman.app.internal.cli;

import org.jspecify.annotations.NullMarked;
