/** The usual linear methods, for comparison and for sensors that do not surround the object, and autofocus. */
@NullMarked
package carleman.app.internal.rivals;

import org.jspecify.annotations.NullMarked;
