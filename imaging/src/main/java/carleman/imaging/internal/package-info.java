/** The check of an image against its measurement, for every method. Not an API: it changes without notice. */
@NullMarked
package carleman.imaging.internal;

import org.jspecify.annotations.NullMarked;
