/** The configuration: its keys, its units, and errors that name the file and the key. */
@NullMarked
package carleman.app.internal.config;

import org.jspecify.annotations.NullMarked;
