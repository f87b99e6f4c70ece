/** What the check of an image has to say. */
@NullMarked
package carleman.imaging.check;

import org.jspecify.annotations.NullMarked;
