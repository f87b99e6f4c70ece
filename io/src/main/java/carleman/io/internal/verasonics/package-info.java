/**
 * The saved workspaces of Verasonics scanners. Their frequencies are in megahertz, their depths in wavelengths of
 * Trans.frequency, and their indices count from 1. Not an API: it changes without notice.
 */
@NullMarked
package carleman.io.internal.verasonics;

import org.jspecify.annotations.NullMarked;
