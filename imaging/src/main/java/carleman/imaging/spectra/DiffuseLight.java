package carleman.imaging.spectra;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.numerics.internal.GaussianBlur;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Light that diffuses into a body in 2-D or 3-D. It gives the fluence of a known absorption, or estimates the fluence
 * from the images of a sweep of wavelengths. The fluence is 1 on skin that faces the light. Outside the body it is that of the nearby skin.
 * Lengths are in metres. Instances are immutable.
 *
 * <pre>{@code
 * Image body = BodyOutline.of(images).seenBy(sensors, OptionalInt.empty()).orElseThrow();
 * DiffuseLight light = DiffuseLight.in(body, new DiffuseLight.Tissue(26, 1000, 1.3), OptionalInt.empty());
 * List<Image> corrected = light.estimate(images, wavelengths, true).fluence().correct(images);
 * }</pre>
 */
public final class DiffuseLight {
    /** The wavelength at which the coefficients are stated. */
    static final double REFERENCE = 800e-9;

    /** The equation is solved on at most this many points a side, in 2-D and in 3-D. */
    private static final int POINTS_2D = 161;

    private static final int POINTS_3D = 49;

    /** The fluence is kept above the solver's error. */
    static final double DARKEST = 1e-7;

    /**
     * The optical properties of a body at 800 nm.
     *
     * @param absorption the median of μₐ over the body, per metre
     * @param scattering the reduced scattering coefficient μₛ′, per metre
     * @param scatteringPower b in μₛ′ ∝ λ⁻ᵇ
     */
    public record Tissue(double absorption, double scattering, double scatteringPower) {
        /** Checks that both coefficients are positive and finite. */
        public Tissue {
            if (!(absorption > 0 && scattering > 0 && Double.isFinite(absorption + scattering + scatteringPower))) {
                throw new IllegalArgumentException("the absorption and the scattering must be positive and finite");
            }
        }

        double scatteringAt(double wavelength) {
            return scattering * Math.pow(wavelength / REFERENCE, -scatteringPower);
        }
    }

    /**
     * A fluence that was estimated from images.
     *
     * @param attenuation the effective attenuation coefficient that was used, as a multiple of the stated one
     * @param trend the exponent t of the corrected background, which is proportional to Φᵗ, at the wavelength where
     *     it is largest in size. It is 0 for a uniform background, negative if the correction is too strong, and empty if the images do not show the background.
     */
    public record Estimate(Fluence fluence, double attenuation, OptionalDouble trend) {}

    private final Image body;
    private final Tissue tissue;
    private final DiffusionSolver solver;

    /** The share of each pixel that is interpolated from nodes, and the fluence of the pixels outside the body. */
    private final double[] coverage;

    private final double[] outside;

    private DiffuseLight(Image body, Tissue tissue, OptionalInt side) {
        this.body = body;
        this.tissue = tissue;
        Grid grid = LinearResampling.limited(body.grid(), body.grid().dimension() == 2 ? POINTS_2D : POINTS_3D);
        // A smooth edge gives the place of the skin between the points, and its normal.
        double[] share = LinearResampling.onto(grid, body).values();
        solver = new DiffusionSolver(Image.of(grid, new GaussianBlur(grid.shape(), 1).apply(share)), side);
        if (!solver.isLit()) {
            throw new IllegalArgumentException("no skin of the body lies in the image and faces the light.");
        }
        double[] skin = solver.onSkin();
        coverage = interpolated(solver.image(DoubleStream.of(skin).map(any -> 1).toArray()));
        double[] weights = spread(DoubleStream.of(skin).map(value -> Double.isNaN(value) ? 0 : 1));
        outside = spread(DoubleStream.of(skin).map(value -> Double.isNaN(value) ? 0 : value));
        Arrays.setAll(outside, i -> outside[i] / weights[i]);
    }

    private double[] spread(DoubleStream atNodes) {
        Grid grid = solver.grid();
        return interpolated(Image.of(
                grid,
                new GaussianBlur(grid.shape(), 2)
                        .apply(solver.image(atNodes.toArray()).values())));
    }

    private double[] interpolated(Image image) {
        return LinearResampling.onto(body.grid(), image).values();
    }

    /**
     * Prepares the light in a body. It refuses a body that no light enters.
     *
     * @param body 1 inside and 0 outside, on the grid of the images
     * @param side the side from which the light comes, from 0 to 5 for x−, x+, y−, y+, z− and z+, or empty for light
     *     all round
     */
    public static DiffuseLight in(Image body, Tissue tissue, OptionalInt side) {
        return new DiffuseLight(body, tissue, side);
    }

    /** Returns the fluence at each wavelength, given images that are proportional to the absorption, with one factor. */
    public Fluence fluence(List<Image> absorption, double[] wavelengths) {
        double[][] values = atNodes(absorption, wavelengths);
        double median = atReference(
                wavelengths, Arrays.stream(values).mapToDouble(Tensors::median).toArray());
        if (!(median > 0)) {
            throw new IllegalArgumentException("most of the body absorbs nothing, so its median gives no scale.");
        }
        return new Fluence(
                IntStream.range(0, values.length)
                        .mapToObj(w -> onPixels(solver.solve(
                                Arrays.stream(values[w])
                                        .map(value -> Math.max(0, value) * tissue.absorption / median)
                                        .toArray(),
                                tissue.scatteringAt(wavelengths[w]),
                                new double[values[w].length])))
                        .toList(),
                List.of());
    }

    /**
     * Estimates the fluence from an image of the initial pressure at each wavelength, all to one scale.
     *
     * @param fits whether to adjust the attenuation until the corrected background no longer changes with depth
     */
    public Estimate estimate(List<Image> images, double[] wavelengths, boolean fits) {
        double[][] pressure = atNodes(images, wavelengths);
        double[] noise = images.stream()
                .mapToDouble(image -> ImageStatistics.noise(
                        LinearResampling.onto(solver.grid(), image).values()))
                .toArray();
        return new FluenceIteration(solver, tissue, wavelengths, pressure, noise, fits).run(this::onPixels);
    }

    /** Interpolates a value at each wavelength to 800 nm. Beyond the wavelengths it takes the nearest one's. */
    static double atReference(double[] wavelengths, double[] values) {
        int below = nearest(wavelengths, -1);
        int above = nearest(wavelengths, 1);
        double span = wavelengths[above] - wavelengths[below];
        return span == 0
                ? values[below]
                : values[below] + (values[above] - values[below]) * (REFERENCE - wavelengths[below]) / span;
    }

    /** Returns the index of the wavelength nearest to 800 nm on one side of it, or else on the other. */
    private static int nearest(double[] wavelengths, int sign) {
        return Tensors.greatest(Arrays.stream(wavelengths)
                .map(wavelength -> -Math.abs(wavelength - REFERENCE) - (sign * (wavelength - REFERENCE) < 0 ? 1 : 0))
                .toArray());
    }

    private double[][] atNodes(List<Image> images, double[] wavelengths) {
        if (images.size() != wavelengths.length
                || images.stream().anyMatch(image -> !image.grid().equals(body.grid()))) {
            throw new IllegalArgumentException("expected " + wavelengths.length + " images on the grid of the body");
        }
        return images.stream()
                .map(image -> solver.atNodes(LinearResampling.onto(solver.grid(), image)))
                .toArray(double[][]::new);
    }

    private Image onPixels(double[] atNodes) {
        double[] sums = interpolated(solver.image(atNodes));
        double[] values = new double[sums.length];
        Arrays.setAll(values, i -> Math.max(DARKEST, sums[i] + Math.max(0, 1 - coverage[i]) * outside[i]));
        return Image.of(body.grid(), values);
    }
}
