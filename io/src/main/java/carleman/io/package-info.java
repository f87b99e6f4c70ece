/** Scans, images and tables in files. Start at {@link carleman.io.Scan}. */
@NullMarked
package carleman.io;

import org.jspecify.annotations.NullMarked;
