package carleman.imaging.internal;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.FiniteApertureOperator;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.WaveOperators;
import carleman.numerics.internal.CrossValidatedCgls;
import carleman.numerics.internal.Fista;
import carleman.numerics.internal.LeastSquaresSolver;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.LruCache;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.traces.ImpulseResponse;
import carleman.reduction.internal.traces.SourceSupport;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/**
 * Finds the source whose linear wave best fits the traces of one layout. Frames with the same grid reuse the forward
 * operator. Threads may share an instance if the medium is uniform.
 */
public final class LeastSquaresFit {
    /**
     * The settings of the model and the solver.
     *
     * @param width the width of the sensors, or 0
     * @param response the impulse response whose amplitude has not been removed from the traces
     */
    public record Options(
            int iterations,
            boolean reweighted,
            boolean nonnegative,
            double totalVariation,
            double width,
            ImpulseResponse response) {
        public static final Options DEFAULT = new Options(60, true, false, 0, 0, ImpulseResponse.NONE);
    }

    /**
     * The result of a fit.
     *
     * @param field the source, which is zero outside its support
     * @param misfits the misfit at each iteration
     * @param residual the measured traces minus those of the source
     */
    public record Fitted(ScalarField field, List<Double> misfits, Supplier<Traces> residual) {}

    /**
     * The grid of the source, and the kind of forward operator.
     *
     * @param byRays whether a heterogeneous medium is modelled by rays
     */
    public record Model(Grid grid, boolean byRays) {}

    private record Sampling(Model model, TimeAxis time) {}

    private final SensorLayout layout;
    private final Medium medium;
    private final Options options;
    private final LruCache<Sampling, LinearOperator> operators = new LruCache<>(1);

    public LeastSquaresFit(SensorLayout layout, Medium medium, Options options) {
        this.layout = layout;
        this.medium = medium;
        this.options = options;
    }

    public Fitted fit(Traces traces, SourceSupport support, Model model, DoubleConsumer progress) {
        Grid grid = model.grid;
        if (Frames.peak(traces) == 0) {
            return new Fitted(ScalarField.of(point -> 0), List.of(0.0), () -> traces);
        }
        Memory.require("A model of " + grid.counts() + " points", 12, (double) grid.size(), "Use a larger spacing");
        LinearOperator wave = operators.get(new Sampling(model, traces.time()), this::operator);
        List<Double> misfits = new ArrayList<>();
        LinearOperator.Problem problem = wave.smallest(traces.values());
        double[] source = solver(grid)
                .solve(problem.operator(), problem.data(), support.mask(layout, grid.coordinates()), misfit -> {
                    misfits.add(misfit);
                    progress.accept((double) misfits.size() / options.iterations);
                });
        Image image = Image.of(grid, source);
        ScalarField field =
                coordinates -> Tensors.multiply(image.sample(coordinates), support.mask(layout, coordinates));
        // If no step was taken, the image is zero and its relative misfit is 1.
        return new Fitted(
                field, misfits.isEmpty() ? List.of(1.0) : misfits, () -> Frames.less(traces, wave.apply(source)));
    }

    private LinearOperator operator(Sampling sampling) {
        LinearOperator wave = options.width > 0
                ? new FiniteApertureOperator(
                        sampling.model.grid, medium, layout, options.width, sampling.time, sampling.model.byRays)
                : WaveOperators.of(sampling.model.grid, medium, layout.sensors(), sampling.time, sampling.model.byRays);
        return options.response.isPresent() ? wave.then(options.response.amplitude(sampling.time.samples())) : wave;
    }

    private LeastSquaresSolver solver(Grid grid) {
        return options.nonnegative || options.totalVariation > 0
                ? new Fista(options.iterations, grid.shape(), options.nonnegative, options.totalVariation)
                : new CrossValidatedCgls(
                        options.iterations, grid.shape(), layout.sensors().count(), options.reweighted);
    }
}
