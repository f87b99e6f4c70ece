/**
 * What the Python package calls through JPype. That package holds its own copy of the jar, so the two change together.
 */
@NullMarked
package carleman.app.internal.python;

import org.jspecify.annotations.NullMarked;
