/** The absorbers of an object, from its images at several wavelengths. */
@NullMarked
package carleman.imaging.spectra;

import org.jspecify.annotations.NullMarked;
