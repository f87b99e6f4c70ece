package carleman.imaging.spectra;

import carleman.numerics.internal.PiecewiseLinear;
import carleman.numerics.internal.Tensors;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;

/** How strongly a substance absorbs at each wavelength, interpolated linearly in a table. Instances are immutable. */
public final class Spectrum {
    /** A wavelength may lie beyond the table by this fraction of itself, which is rounding. */
    private static final double ROUNDING = 1e-7;

    private final PiecewiseLinear table;

    private Spectrum(PiecewiseLinear table) {
        this.table = table;
    }

    /**
     * Returns the spectrum of a table, whose rows may be in any order.
     *
     * @param wavelengths in metres
     */
    public static Spectrum of(double[] wavelengths, double[] absorption) {
        Tensors.require("the wavelengths", wavelengths, Math.max(1, wavelengths.length));
        Tensors.require("the absorption", absorption, wavelengths.length);
        SortedMap<Double, Double> rows = new TreeMap<>();
        for (int i = 0; i < wavelengths.length; i++) {
            Double other = rows.put(wavelengths[i], absorption[i]);
            if (other != null && other != absorption[i]) {
                throw new IllegalArgumentException(
                        "the table has two values at " + nanometres(wavelengths[i]) + ". Remove one.");
            }
        }
        return new Spectrum(new PiecewiseLinear(
                rows.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
                rows.values().stream().mapToDouble(Double::doubleValue).toArray()));
    }

    /** Returns the absorption at a wavelength in metres. One outside the table is refused. */
    public double at(double wavelength) {
        double low = table.x()[0];
        double high = table.x()[table.x().length - 1];
        if (!(wavelength >= low * (1 - ROUNDING) && wavelength <= high * (1 + ROUNDING))) {
            throw new IllegalArgumentException("the wavelength " + nanometres(wavelength)
                    + " lies outside the table, which runs from " + nanometres(low) + " to " + nanometres(high)
                    + ". Extend the table, leave that wavelength out, or check the units of both.");
        }
        return table.at(wavelength);
    }

    private static String nanometres(double wavelength) {
        return String.format(Locale.ROOT, "%.6g", 1e9 * wavelength).replaceAll("\\.0+$|(?<=\\.\\d{1,9})0+$", "")
                + " nm";
    }
}
