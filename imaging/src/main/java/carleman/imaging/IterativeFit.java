package carleman.imaging;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.WaveOperators;
import carleman.imaging.internal.DataWarnings;
import carleman.imaging.internal.LeastSquaresFit;
import carleman.imaging.internal.ReconstructionInfo;
import carleman.numerics.internal.Tensors;
import carleman.reduction.Conditioning;
import carleman.reduction.internal.traces.ImpulseResponse;
import carleman.reduction.internal.traces.ModelGrid;
import carleman.reduction.internal.traces.PowerSpectrum;
import carleman.reduction.internal.traces.SourceSupport;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;

/**
 * Model-based least squares. It finds the source, within the support, whose linear wave best fits the traces, and
 * accepts any layout. Without constraints it runs conjugate gradients (CGLS), and stops them by cross-validation on
 * sensors that are left out. With constraints it runs proximal gradients (FISTA).
 */
public final class IterativeFit implements ImagingMethod {
    /** At most 60 iterations, without constraints, on a grid that follows the data. */
    public static final IterativeFit DEFAULT = new IterativeFit();

    private int iterations = LeastSquaresFit.Options.DEFAULT.iterations();
    private boolean reweighted = true;
    private boolean nonnegative;
    private double totalVariation;
    private OptionalDouble spacing = OptionalDouble.empty();
    private double width;
    private ImpulseResponse response = ImpulseResponse.NONE;
    private Optional<Box> support = Optional.empty();

    private Optional<Boolean> rays = Optional.empty();

    private IterativeFit() {}

    private IterativeFit change(Consumer<IterativeFit> change) {
        IterativeFit copy = new IterativeFit();
        copy.iterations = iterations;
        copy.reweighted = reweighted;
        copy.nonnegative = nonnegative;
        copy.totalVariation = totalVariation;
        copy.spacing = spacing;
        copy.width = width;
        copy.response = response;
        copy.support = support;
        copy.rays = rays;
        change.accept(copy);
        return copy;
    }

    private static void require(boolean valid, String rule, Number value) {
        if (!valid || !Double.isFinite(value.doubleValue())) {
            throw new IllegalArgumentException(rule + ", but is " + value + ".");
        }
    }

    /** Sets the maximum number of iterations. */
    public IterativeFit withIterations(int value) {
        require(value >= 1, "the limit of iterations must be at least 1", value);
        return change(fit -> fit.iterations = value);
    }

    /**
     * Turns reweighting on or off. Reweighting favours the places where a preliminary fit found sources, which removes
     * most streaks of a sparse or limited view but makes the image less linear in the data.
     */
    public IterativeFit withReweighting(boolean on) {
        return change(fit -> fit.reweighted = on);
    }

    /** Turns on or off the constraint that p is at or above zero. */
    public IterativeFit withNonnegative(boolean on) {
        return change(fit -> fit.nonnegative = on);
    }

    /**
     * Sets the weight of the total variation, as a fraction of the peak of the back-projected data. 0.001 to 0.03 are
     * useful.
     */
    public IterativeFit withTotalVariation(double value) {
        require(value >= 0, "the weight of the total variation must not be negative", value);
        return change(fit -> fit.totalVariation = value);
    }

    /** Sets the spacing of the model's grid, in the units of the domain. A coarser one is faster, and blurs. */
    public IterativeFit withSpacing(double value) {
        require(value > 0, "the spacing must be positive", value);
        return change(fit -> fit.spacing = OptionalDouble.of(value));
    }

    /** Models sensors that read the mean pressure over a segment of this length, or in 3-D a square of this side. */
    public IterativeFit withSensorWidth(double value) {
        require(value >= 0, "the sensors' width must not be negative", value);
        return change(fit -> fit.width = value);
    }

    /**
     * Models the amplitude of an impulse response, relative to its peak. Its phase is for {@link Conditioning} to
     * remove.
     *
     * @param samples the response, at the traces' sampling rate
     */
    public IterativeFit withImpulseResponse(double[] samples) {
        Tensors.require("the impulse response", samples, samples.length);
        return change(fit -> fit.response = new ImpulseResponse(samples.clone(), 0));
    }

    /**
     * Sets the box in which sources may lie. The default is the box of the pixels, extended as far as the traces show
     * sources.
     */
    public IterativeFit withSupport(Box box) {
        return change(fit -> fit.support = Optional.of(box));
    }

    /**
     * Chooses the model of a heterogeneous medium: rays, which are fast and have errors of a few per cent, or time
     * stepping. By default rays are used if time stepping would take many minutes.
     */
    public IterativeFit withRays(boolean on) {
        return change(fit -> fit.rays = Optional.of(on));
    }

    @Override
    public String name() {
        return "iterative";
    }

    @Override
    public Imager prepare(Medium medium, Grid pixels, ObjDoubleConsumer<String> progress) {
        LeastSquaresFit.Options options =
                new LeastSquaresFit.Options(iterations, reweighted, nonnegative, totalVariation, width, response);
        return new LinearImager(name(), medium, pixels, support, progress, layout -> {
            LeastSquaresFit fit = new LeastSquaresFit(layout, medium, options);
            return Inversion.ofEach((traces, done) -> {
                SourceSupport sources = SourceSupport.of(support, traces, layout, medium, pixels.box());
                PowerSpectrum spectrum = PowerSpectrum.of(traces);
                LeastSquaresFit.Model model = model(traces, spectrum, medium, sources.box());
                LeastSquaresFit.Fitted fitted = fit.fit(traces, sources, model, done);
                return new Inversion.Inverted(
                        constrained(Image.sampling(fitted.field(), pixels)),
                        true,
                        fitted.misfits(),
                        DataWarnings.ofGrid(
                                model.grid(), spectrum, medium, "Lower iterative.spacing, at a cost in time."),
                        medium.isHomogeneous() ? "" : model.byRays() ? ReconstructionInfo.RAYS : "waves");
            });
        });
    }

    private LeastSquaresFit.Model model(Traces traces, PowerSpectrum spectrum, Medium medium, Box box) {
        Grid grid = spacing.isPresent()
                ? Grid.withSpacing(box, spacing.getAsDouble())
                : ModelGrid.forFit(spectrum, traces.time(), medium, box);
        boolean byRays = !medium.isHomogeneous()
                && rays.orElseGet(() -> WaveOperators.needsRays(grid, medium, traces.sensors(), traces.time()));
        return new LeastSquaresFit.Model(
                byRays && spacing.isEmpty() ? ModelGrid.forRays(spectrum, traces.time(), medium, box) : grid, byRays);
    }

    /** Clips negative values, which interpolation produces beside an edge. */
    private Image constrained(Image image) {
        return nonnegative
                ? Image.of(
                        image.grid(),
                        Arrays.stream(image.values()).map(v -> Math.max(0, v)).toArray())
                : image;
    }
}
