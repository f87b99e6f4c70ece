package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.WaveOperators;
import carleman.imaging.internal.Claim;
import carleman.numerics.internal.ConjugateGradients;
import carleman.numerics.internal.LeastSquaresSolver;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.ProximalGradients;
import carleman.numerics.internal.Recent;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.PowerSpectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;
import java.util.function.ObjDoubleConsumer;

/**
 * Model-based least squares: the image, zero outside a ring or a box of sensors, whose linear wave best fits the
 * traces. It is the best choice for a limited view. Without constraints it runs conjugate gradients, and with them
 * proximal gradients.
 */
public final class IterativeFit implements ImagingMethod {
    /** At most 60 iterations, without constraints, on a grid that follows the data. */
    public static final IterativeFit DEFAULT = new IterativeFit(60, false, 0, OptionalDouble.empty());

    private final int iterations;
    private final boolean nonnegative;
    private final double totalVariation;
    private final OptionalDouble spacing;

    private IterativeFit(int iterations, boolean nonnegative, double totalVariation, OptionalDouble spacing) {
        this.iterations = iterations;
        this.nonnegative = nonnegative;
        this.totalVariation = totalVariation;
        this.spacing = spacing;
    }

    /** Sets the most iterations. */
    public IterativeFit withIterations(int value) {
        if (value < 1) {
            throw new IllegalArgumentException("the limit of iterations must be at least 1, but is " + value + ".");
        }
        return new IterativeFit(value, nonnegative, totalVariation, spacing);
    }

    /** Turns on or off the constraint that p is at or above zero. */
    public IterativeFit withNonnegative(boolean on) {
        return new IterativeFit(iterations, on, totalVariation, spacing);
    }

    /**
     * Sets the weight of the total variation, as a share of the peak of the back-projected data. 0.001 to 0.03 are
     * useful.
     */
    public IterativeFit withTotalVariation(double value) {
        if (!(value >= 0) || !Double.isFinite(value)) {
            throw new IllegalArgumentException(
                    "the weight of the total variation must not be negative, but is " + value + ".");
        }
        return new IterativeFit(iterations, nonnegative, value, spacing);
    }

    /** Sets the spacing of the model's grid, in the units of the domain. A coarser one is faster, and blurs. */
    public IterativeFit withSpacing(double value) {
        if (!(value > 0) || !Double.isFinite(value)) {
            throw new IllegalArgumentException("the spacing must be positive, but is " + value + ".");
        }
        return new IterativeFit(iterations, nonnegative, totalVariation, OptionalDouble.of(value));
    }

    @Override
    public String name() {
        return "iterative";
    }

    @Override
    public Imager prepare(Medium medium, Grid pixels, ObjDoubleConsumer<String> progress) {
        return new LinearImager(
                new Claim.FromPressure(name(), true),
                medium,
                pixels,
                progress,
                layout -> new Fitting(layout, medium, pixels));
    }

    /** The fit for one layout. Frames that call for the same grid share their operator. */
    private final class Fitting implements Inversion {
        private record Sampling(Grid grid, TimeAxis time) {}

        private final SensorLayout layout;
        private final Medium medium;
        private final Grid pixels;
        private final Recent<Sampling, LinearOperator> operators = new Recent<>(1);

        Fitting(SensorLayout layout, Medium medium, Grid pixels) {
            this.layout = layout;
            this.medium = medium;
            this.pixels = pixels;
        }

        @Override
        public Inverted invert(Traces traces, DoubleConsumer progress) {
            if (Frames.peak(traces) == 0) {
                return new Inverted(Image.sampling(ScalarField.of(point -> 0), pixels), true, List.of(0.0), List.of());
            }
            PowerSpectrum spectrum = PowerSpectrum.of(traces);
            Grid grid = spacing.isPresent()
                    ? Grid.withSpacing(pixels.box(), spacing.getAsDouble())
                    : ModelGrid.forFit(spectrum, traces.time(), medium, pixels.box());
            Memory.require("A model of " + grid.counts() + " points", 12, (double) grid.size(), "Use a larger spacing");
            LinearOperator wave = operators.get(
                    new Sampling(grid, traces.time()),
                    sampling -> WaveOperators.of(grid, medium, layout.sensors(), traces.time()));
            List<Double> misfits = new ArrayList<>();
            double[] fitted = solver(grid).solve(wave, traces.values(), layout.support(grid), misfit -> {
                misfits.add(misfit);
                progress.accept((double) misfits.size() / iterations);
            });
            double[] values =
                    Tensors.multiply(Image.of(grid, fitted).sample(pixels.coordinates()), layout.support(pixels));
            if (nonnegative) {
                // Interpolation undershoots beside an edge.
                Arrays.setAll(values, i -> Math.max(0, values[i]));
            }
            // Without a step the image is zero, and misses all of the data.
            return new Inverted(
                    Image.of(pixels, values),
                    true,
                    misfits.isEmpty() ? List.of(1.0) : misfits,
                    ModelGrid.warnings(grid, spectrum, medium));
        }

        private LeastSquaresSolver solver(Grid grid) {
            return nonnegative || totalVariation > 0
                    ? new ProximalGradients(iterations, grid.shape(), nonnegative, totalVariation)
                    : new ConjugateGradients(iterations);
        }
    }
}
