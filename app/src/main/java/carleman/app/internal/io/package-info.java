/** Arrays and text in files, whatever their format. Errors are {@link IllegalArgumentException}s that name the file. */
@NullMarked
package carleman.app.internal.io;

import org.jspecify.annotations.NullMarked;
