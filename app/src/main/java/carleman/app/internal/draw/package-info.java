/** {@code carleman draw}: the pictures of a finished result. It is not part of the API. */
@NullMarked
package carleman.app.internal.draw;

import org.jspecify.annotations.NullMarked;
