/** Scan formats: each recognises a file, and opens it as frames. Not an API: it changes without notice. */
@NullMarked
package carleman.io.internal.scan;

import org.jspecify.annotations.NullMarked;
