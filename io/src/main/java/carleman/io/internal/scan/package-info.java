/** Scan formats: each recognises a file, and opens it as frames. It is not part of the API. */
@NullMarked
package carleman.io.internal.scan;

import org.jspecify.annotations.NullMarked;
