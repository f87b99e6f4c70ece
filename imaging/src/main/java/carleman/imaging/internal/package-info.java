/** The check of an image, the objective of fits, and the completion of partial views. It is not part of the API. */
@NullMarked
package carleman.imaging.internal;

import org.jspecify.annotations.NullMarked;
