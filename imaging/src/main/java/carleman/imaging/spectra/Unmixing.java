package carleman.imaging.spectra;

import carleman.forward.Image;
import carleman.numerics.internal.NonnegativeLeastSquares;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Linear unmixing: at each pixel, the concentrations c ≥ 0 that minimise Σ<sub>λ</sub> (Σ<sub>k</sub> ε<sub>k</sub>(λ)
 * c<sub>k</sub> − p(λ))². This assumes the same fluence at all wavelengths. Deep in tissue that does not hold, so
 * divide the images by their {@link Fluence} first. Instances are immutable.
 *
 * <pre>{@code
 * List<Image> amounts = Unmixing.of(List.of(hbo2, hb), 715e-9, 760e-9, 850e-9).apply(images);
 * double[] so2 = Saturation.of(amounts.get(0), amounts.get(1), Saturation.threshold(images));
 * }</pre>
 */
public final class Unmixing {
    /** Spectra with a larger condition number are treated as linearly dependent, within the rounding of a table. */
    private static final double DEPENDENT = 1e6;

    /** The norm of each spectrum over the wavelengths. */
    private final double[] norms;

    private final int wavelengths;
    private final NonnegativeLeastSquares fit;

    private Unmixing(double[][] spectra) {
        wavelengths = spectra[0].length;
        norms = Arrays.stream(spectra)
                .mapToDouble(spectrum -> Tensors.norm(spectrum) + Double.MIN_NORMAL)
                .toArray();
        fit = new NonnegativeLeastSquares(IntStream.range(0, norms.length)
                .mapToObj(k -> Tensors.scaled(1 / norms[k], spectra[k]))
                .toArray(double[][]::new));
    }

    /**
     * Prepares to unmix images at some wavelengths, in metres. It refuses too few of them, one outside a spectrum, and
     * spectra that they cannot tell apart.
     */
    public static Unmixing of(List<Spectrum> components, double... wavelengths) {
        long distinct = Arrays.stream(wavelengths).distinct().count();
        if (components.isEmpty() || components.size() > NonnegativeLeastSquares.MOST_COLUMNS) {
            throw new IllegalArgumentException("there are " + components.size() + " components. Give from 1 to "
                    + NonnegativeLeastSquares.MOST_COLUMNS + ".");
        }
        if (distinct < components.size()) {
            throw new IllegalArgumentException(components.size() + " components need at least " + components.size()
                    + " different wavelengths, but there " + (distinct == 1 ? "is 1" : "are " + distinct)
                    + ". Use more wavelengths, or fewer components.");
        }
        Unmixing unmixing = new Unmixing(components.stream()
                .map(each -> Arrays.stream(wavelengths).map(each::at).toArray())
                .toArray(double[][]::new));
        if (!(unmixing.condition() < DEPENDENT)) {
            throw new IllegalArgumentException(
                    "at these wavelengths the spectra cannot be told apart: one is zero, or a multiple or a sum of others."
                            + " Use other wavelengths, or fewer components.");
        }
        return unmixing;
    }

    /** Returns by how much a relative error of the images can grow in the concentrations. It is 1 at best. */
    public double condition() {
        return fit.condition();
    }

    /** Returns the concentration of each component, given one value at each wavelength. */
    public double[] amounts(double... spectrum) {
        if (spectrum.length != wavelengths) {
            throw new IllegalArgumentException("expected " + wavelengths + " values, one for each wavelength");
        }
        double[] shares = fit.solve(spectrum);
        Arrays.setAll(shares, k -> shares[k] / norms[k]);
        return shares;
    }

    /**
     * Returns the concentration of each component, given the image at each wavelength, all to one scale and on one
     * grid.
     */
    public List<Image> apply(List<Image> images) {
        if (images.size() != wavelengths
                || images.stream().map(Image::grid).distinct().count() != 1) {
            throw new IllegalArgumentException(
                    "expected " + wavelengths + " images on one grid, one for each wavelength");
        }
        double[][] amounts = new double[norms.length][images.get(0).values().length];
        IntStream.range(0, amounts[0].length).parallel().forEach(pixel -> {
            double[] spectrum = new double[wavelengths];
            Arrays.setAll(spectrum, w -> images.get(w).values()[pixel]);
            double[] own = amounts(spectrum);
            for (int k = 0; k < own.length; k++) {
                amounts[k][pixel] = own[k];
            }
        });
        return Arrays.stream(amounts)
                .map(values -> Image.of(images.get(0).grid(), values))
                .toList();
    }
}
