/** What all imaging methods share, and the linear methods. */
@NullMarked
package carleman.imaging;

import org.jspecify.annotations.NullMarked;
