package carleman.imaging.spectra;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Finds the fluence of one sweep by the fixed-point iteration of Cox, Arridge, Köstli and Beard, "Two-dimensional
 * quantitative photoacoustic image reconstruction of absorption distributions in scattering media by use of a simple
 * iterative method". It alternates between μₐ = K p / Φ and the diffusion equation, where K gives the body its stated
 * median absorption.
 *
 * <p>That iteration amplifies an error of the coefficients by about 1 / Φ. Each round therefore also scales both
 * coefficients at each wavelength towards a {@link BackgroundTrend} of zero. The trend and the stated values are
 * weighted by their precisions. Any trend that is left is kept out of μₐ, where it would grow from round to round.
 */
final class FluenceIteration {
    /**
     * The standard errors of the logarithm of a stated attenuation: common to all wavelengths, and between them. They
     * stand for 30 % in μₐμₛ′, and for 0.6 in the power of the scattering over 700 to 850 nm.
     */
    private static final double STATED_COMMON = 0.15;

    private static final double STATED_SPECTRAL = 0.03;

    /**
     * The bounds of log Φ are at least these fractions of it. They allow for a true background that changes smoothly
     * with depth, which no fit can tell from attenuation.
     */
    private static final double LEAST_COMMON = 0.1;

    private static final double LEAST_SPECTRAL = 0.02;

    /** The derivative of log(−log Φ) by the logarithm of the attenuation. It is 2 in a small body and 1 in a large one. */
    private static final double SENSITIVITY = 1.5;

    /** A fit changes the attenuation at most by this logarithm, a factor of 7. */
    private static final double LARGEST_FIT = 2;

    /** The scale and the trend come from nodes at which the stated tissue has at least this fluence. */
    private static final double LIT = 0.03;

    /** The body is divided into about this many blocks. */
    private static final double BLOCKS = 64;

    /** A pixel is believed if it or the background exceeds this many standard deviations of the noise. */
    private static final double BELIEVED = 3;

    /** The absorption is at most this multiple of the median. Blood has about 20 times that of tissue. */
    private static final double DENSEST = 100;

    /** The iteration ends when log Φ changes by less than this at every lit node, or after so many rounds. */
    private static final double TOLERANCE = 2e-3;

    private static final int MOST_ROUNDS = 40;

    private final DiffusionSolver solver;
    private final DiffuseLight.Tissue tissue;
    private final double[] wavelengths;
    private final double[][] pressure;
    private final double[] noise;
    private final boolean fits;

    /** Φ as [wavelength][node], and the logarithm of the factor on both coefficients at each wavelength. */
    private final double[][] fluence;

    private final double[] scales;
    private final int[] lit;
    private final List<int[]> blocks;

    /**
     * @param pressure [wavelength][node]
     * @param noise its standard deviation at each wavelength
     */
    FluenceIteration(
            DiffusionSolver solver,
            DiffuseLight.Tissue tissue,
            double[] wavelengths,
            double[][] pressure,
            double[] noise,
            boolean fits) {
        this.solver = solver;
        this.tissue = tissue;
        this.wavelengths = wavelengths;
        this.pressure = pressure;
        this.noise = noise;
        this.fits = fits;
        double[] uniform = new double[solver.points().length];
        Arrays.fill(uniform, tissue.absorption());
        double[] first = positive(solver.solve(uniform, tissue.scattering(), new double[uniform.length]));
        fluence = Arrays.stream(wavelengths).mapToObj(any -> first).toArray(double[][]::new);
        scales = new double[wavelengths.length];
        double least = LIT * Tensors.maxAbs(first);
        lit = IntStream.range(0, first.length).filter(i -> first[i] >= least).toArray();
        blocks = BackgroundTrend.visible(blocks(), pressure, noise);
    }

    /** Divides the lit nodes into cubes, and leaves out those that are less than a third full. */
    private List<int[]> blocks() {
        Grid grid = solver.grid();
        double side = Math.pow(lit.length / BLOCKS, 1.0 / grid.dimension());
        int[] shape = grid.shape();
        Function<Integer, Integer> cube = node -> Tensors.flat(
                Arrays.stream(Tensors.indices(solver.points()[node], shape))
                        .map(index -> (int) (index / Math.max(1, side)))
                        .toArray(),
                shape);
        return Arrays.stream(lit)
                .boxed()
                .collect(Collectors.groupingBy(cube, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(nodes -> 3 * BLOCKS * nodes.size() >= lit.length)
                .map(nodes -> nodes.stream().mapToInt(Integer::intValue).toArray())
                .toList();
    }

    /** @param onPixels turns values at the nodes into an image */
    DiffuseLight.Estimate run(Function<double[], Image> onPixels) {
        double change = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MOST_ROUNDS && change > TOLERANCE; round++) {
            double[][] before = fluence.clone();
            usedTrend().ifPresent(this::rescale);
            diffuse(usedTrend().map(BackgroundTrend::exponents).orElse(new double[scales.length]));
            change = IntStream.range(0, before.length)
                    .mapToDouble(w -> Arrays.stream(lit)
                            .mapToDouble(node -> Math.abs(Math.log(fluence[w][node] / before[w][node])))
                            .max()
                            .orElseThrow())
                    .max()
                    .orElseThrow();
        }
        Optional<BackgroundTrend> trend = trend();
        return new DiffuseLight.Estimate(
                new Fluence(Arrays.stream(fluence).map(onPixels).toList(), errors(trend)),
                Math.exp(DiffuseLight.atReference(wavelengths, scales)),
                trend.stream()
                        .flatMapToDouble(left -> Arrays.stream(left.exponents()))
                        .reduce((a, b) -> Math.abs(b) > Math.abs(a) ? b : a));
    }

    private Optional<BackgroundTrend> trend() {
        return BackgroundTrend.of(blocks, pressure, fluence);
    }

    private Optional<BackgroundTrend> usedTrend() {
        return fits ? trend() : Optional.empty();
    }

    /** Moves the scales towards a trend of zero, and the fluence as far as that is expected to move it. */
    private void rescale(BackgroundTrend trend) {
        double[] measured = Tensors.sum(scales, 1 / SENSITIVITY, trend.exponents());
        double mean = StatUtils.mean(measured);
        for (int w = 0; w < scales.length; w++) {
            double scale = weight(trend.commonError(), STATED_COMMON) * mean
                    + weight(trend.spectralError(), STATED_SPECTRAL) * (measured[w] - mean);
            double step =
                    Math.max(-0.5, Math.min(0.5, Math.max(-LARGEST_FIT, Math.min(LARGEST_FIT, scale)) - scales[w]));
            scales[w] += step;
            fluence[w] = Arrays.stream(fluence[w])
                    .map(value -> Math.pow(value, Math.exp(SENSITIVITY * step)))
                    .toArray();
        }
    }

    /** Returns the weight of a measured trend against a stated value, given the standard error of each. */
    private static double weight(double ofTrend, double ofStated) {
        return 1 / (1 + Math.pow(ofTrend / SENSITIVITY / ofStated, 2));
    }

    /**
     * Sets the absorption from the fluence, and then the fluence from the absorption.
     *
     * @param trends the exponent of the trend to remove from the absorption at each wavelength
     */
    private void diffuse(double[] trends) {
        double[][] expected = new double[scales.length][];
        double[] backgrounds = new double[scales.length];
        for (int w = 0; w < scales.length; w++) {
            double power = 1 + trends[w];
            double[] shape = Arrays.stream(fluence[w])
                    .map(value -> Math.pow(value, power))
                    .toArray();
            backgrounds[w] = background(pressure[w], shape);
            expected[w] = Tensors.scaled(backgrounds[w], shape);
        }
        double reference = DiffuseLight.atReference(wavelengths, backgrounds);
        Arrays.parallelSetAll(fluence, w -> {
            double scale = Math.exp(scales[w]);
            double median = scale * tissue.absorption() * Math.min(DENSEST, backgrounds[w] / reference);
            double[] absorption = new double[fluence[w].length];
            Arrays.setAll(absorption, node -> median * contrast(pressure[w][node], expected[w][node], noise[w]));
            return positive(solver.solve(absorption, scale * tissue.scatteringAt(wavelengths[w]), fluence[w]));
        });
    }

    /**
     * Returns the factor by which the background exceeds a shape. If the images do not show the background, its
     * spectrum is taken from what they do show, with most weight near the skin, where the light is known best.
     */
    private double background(double[] image, double[] shape) {
        if (!blocks.isEmpty()) {
            return Double.MIN_NORMAL
                    + Tensors.median(Arrays.stream(lit)
                            .mapToDouble(node -> Math.abs(image[node]) / shape[node])
                            .toArray());
        }
        return Double.MIN_NORMAL
                + Arrays.stream(lit)
                                .mapToDouble(node -> Math.max(0, image[node]) * Math.pow(shape[node], 3))
                                .sum()
                        / Arrays.stream(lit)
                                .mapToDouble(node -> Math.pow(shape[node], 4))
                                .sum();
    }

    /**
     * Returns μₐ as a multiple of the median, given a pixel and the background that is expected there. A Wiener filter
     * draws it to 1 as the noise dominates. Images that do not show the background give no scale for it, so the body is
     * then taken to be uniform.
     */
    private double contrast(double pixel, double expected, double deviation) {
        if (blocks.isEmpty()) {
            return 1;
        }
        double belief = 1 / (1 + Math.pow(BELIEVED * deviation / Math.max(expected, pixel), 2));
        return Math.max(0, Math.min(DENSEST, 1 + belief * (pixel / expected - 1)));
    }

    private static double[] positive(double[] solved) {
        return Arrays.stream(solved)
                .map(value -> Math.max(DiffuseLight.DARKEST, value))
                .toArray();
    }

    /**
     * Returns the four combinations of a common error and one that tilts across the wavelengths. Each is two standard
     * errors, plus the trend that is left.
     */
    private List<double[]> errors(Optional<BackgroundTrend> trend) {
        double[] left = trend.map(BackgroundTrend::exponents).orElse(new double[scales.length]);
        double mean = StatUtils.mean(left);
        Optional<BackgroundTrend> used = trend.filter(any -> fits);
        double common = bound(used.map(BackgroundTrend::commonError), STATED_COMMON, LEAST_COMMON, Math.abs(mean));
        double spectral = bound(
                used.map(BackgroundTrend::spectralError),
                STATED_SPECTRAL,
                LEAST_SPECTRAL,
                Math.max(StatUtils.max(left) - mean, mean - StatUtils.min(left)));
        double low = StatUtils.min(wavelengths);
        double span = StatUtils.max(wavelengths) - low + Double.MIN_NORMAL;
        List<double[]> errors = new ArrayList<>();
        for (int corner = 0; corner < 4; corner++) {
            double offset = corner % 2 == 0 ? -common : common;
            double tilt = corner < 2 ? -spectral : spectral;
            errors.add(Arrays.stream(wavelengths)
                    .map(wavelength -> offset + tilt * (2 * (wavelength - low) / span - 1))
                    .toArray());
        }
        return errors;
    }

    /** A bound is at most 1, at which one of the corners is no correction at all. */
    private static double bound(Optional<Double> ofTrend, double ofStated, double least, double left) {
        double deviation = ofStated
                * Math.sqrt(1 - ofTrend.map(error -> weight(error, ofStated)).orElse(0.0));
        return Math.min(1, left + Math.hypot(least, 2 * SENSITIVITY * deviation));
    }
}
