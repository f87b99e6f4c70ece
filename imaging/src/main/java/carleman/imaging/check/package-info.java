/** The findings that the check of an image reports. */
@NullMarked
package carleman.imaging.check;

import org.jspecify.annotations.NullMarked;
