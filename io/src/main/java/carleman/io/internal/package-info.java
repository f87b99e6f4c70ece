/**
 * Arrays and text in files, whatever their format. Errors are {@link IllegalArgumentException}s that name the file. Not
 * an API: it changes without notice.
 */
@NullMarked
package carleman.io.internal;

import org.jspecify.annotations.NullMarked;
