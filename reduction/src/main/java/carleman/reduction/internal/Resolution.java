package carleman.reduction.internal;

import carleman.numerics.internal.Coupling;
import carleman.numerics.internal.Memory;
import java.util.Arrays;

/**
 * The size of the reduced system. Waves of scaled angular frequency up to ω need a degree of about ω times the
 * half-width on each axis, and about ωT/2 functions in time.
 *
 * @param degree the polynomial degree along the longest axis
 * @param modes N
 * @param window T, scaled
 */
public record Resolution(int degree, int modes, double window) {
    private static final int SPARE_DEGREES = 8;
    private static final int SPARE_MODES = 6;

    /** The setup needs as much memory as this many copies of its largest square matrix. */
    private static final int SETUP_SQUARES = 14;

    /** Returns the resolution for a scaled angular frequency. */
    public static Resolution forBand(double band, double window) {
        return new Resolution(
                (int) Math.ceil(band) + SPARE_DEGREES, (int) Math.ceil(band * window / 2) + SPARE_MODES, window);
    }

    /** Returns the scaled angular frequency that a degree resolves. */
    public static double bandOfDegree(int degree) {
        return Math.max(1, degree - SPARE_DEGREES);
    }

    /** Returns the scaled angular frequency that N functions resolve in a window. */
    public static double bandOfModes(int modes, double window) {
        return Math.max(1, 2 * (modes - SPARE_MODES) / window);
    }

    /** Returns the scaled angular frequency that is resolved in both space and time. */
    public double band() {
        return Math.min(degree, 2 * modes / window);
    }

    /** Returns the degree along an axis of this scaled half-width. */
    public int degree(double halfWidth) {
        return Math.min(degree, (int) Math.ceil(SPARE_DEGREES + (degree - SPARE_DEGREES) * halfWidth - 1e-6));
    }

    /** Returns the length of an array of unknowns on a box of these scaled half-widths. */
    public double unknowns(double[] halfWidths) {
        return Arrays.stream(halfWidths).map(h -> degree(h) - 1).reduce(Coupling.padded(modes), (a, b) -> a * b);
    }

    /** Returns how many doubles the bases and their transforms take while they are set up. */
    public double setupStorage() {
        return SETUP_SQUARES * Math.pow(Math.max(degree, modes), 2);
    }

    /** Throws {@link Memory.Exceeded} unless a reconstruction's arrays fit in the heap. */
    public void requireMemory(double arrays, double length) {
        Memory.require("A reconstruction at " + describe(), arrays, length, "Lower the degree and the number of modes");
    }

    /** Returns the size in words. */
    public String describe() {
        return "degree " + degree + " and N = " + modes;
    }
}
