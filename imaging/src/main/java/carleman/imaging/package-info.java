/**
 * What all imaging methods share, and the linear ones. Start at {@link carleman.imaging.ImagingMethod}.
 *
 * <p>The interfaces here are for calling. Later releases may add methods to them, so do not implement them.
 */
@NullMarked
package carleman.imaging;

import org.jspecify.annotations.NullMarked;
