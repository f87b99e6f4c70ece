package carleman.app;

import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.internal.sensors.PaddedDomain;
import carleman.numerics.internal.LruCache;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.BoxSystem;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.Scaling;
import carleman.reduction.internal.TimeModes;
import carleman.solver.CarlemanWeight;
import carleman.solver.Convergence;
import carleman.solver.internal.Contraction;
import carleman.solver.internal.spectral.Functional;
import carleman.solver.internal.spectral.LowMemoryMinimiser;
import carleman.solver.internal.spectral.MinimiserOutput;
import carleman.solver.internal.spectral.SpectralBox;
import carleman.solver.internal.spectral.SpectralMinimiser;
import carleman.solver.internal.spectral.SpectralPhi;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** Finds the fixed point of Φ for a reduced system. Systems of one size and one functional share their minimiser. */
final class CarlemanContraction {
    /** The conjugate gradients do not converge under a larger ratio, so a steeper weight is flattened to it. */
    static final double LARGEST_RATIO = 1e4;

    /** The tolerance of the conjugate gradients, relative to the data. */
    private static final double LINEAR_TOLERANCE = 1e-4;

    /** That of a large system, whose better start leaves the image as near to its limit. */
    private static final double LEAN_TOLERANCE = 2e-4;

    /** That where coefficients vary. Their resolution leaves out 1e-3, and the image has stopped changing by then. */
    private static final double VARIABLE_TOLERANCE = 3e-4;

    /** That for a residual, which is a small part of the data, or else mostly their errors. */
    private static final double ROUGH_TOLERANCE = 1e-2;

    /** Φ must be more exact, by this factor, than the changes that the iteration is to see. */
    private static final double INNER_MARGIN = 4;

    /** An iteration that has not improved for this long rarely does, and a remedy is the better use of the time. */
    private static final int PATIENCE = 15;

    /** A weight whose logarithm varies by less than this is left out, which saves its transforms. */
    private static final double FLAT = 1e-4;

    /** Fewer unknowns take no time in double precision. */
    private static final double FEWEST_LEAN = 1e6;

    /** The matrices of the setup take as much as this many of the largest square one. */
    private static final int SETUP_SQUARES = 14;

    /**
     * What is kept of the coefficients W, and how they were reached.
     *
     * @param minimum probed by Ψₙ(0); its steps are those of all iterations together
     * @param weightRatio that of the weight as it was given, before any flattening
     */
    record FixedPoint(MinimiserOutput minimum, Convergence convergence, double weightRatio) {}

    private record Operator(
            Scaling scaling, SpectralBox box, TimeModes modes, CarlemanWeight weight, double rho, double epsilon) {}

    private final Consumer<Progress> listener;
    private final LruCache<Operator, SpectralMinimiser> minimisers = new LruCache<>(1);
    private final LruCache<Operator, LowMemoryMinimiser> leanMinimisers = new LruCache<>(1);

    CarlemanContraction(Consumer<Progress> listener) {
        this.listener = listener;
    }

    /** Throws unless a system of this size can be solved in the heap. */
    static void requireMemory(Resolution resolution, Scaling scaling, Medium medium, Settings settings) {
        double unknowns = resolution.unknowns(scaling.halfWidths());
        // Half an array stands for the data and the matrices.
        double arrays = isLean(unknowns, scaling, medium, settings)
                ? LowMemoryMinimiser.arrays(scaling.halfWidths().length, resolution.modes())
                : 0.5
                        + SpectralMinimiser.arrays(!PaddedDomain.isPlain(medium), !isFlat(scaling, settings))
                        + (medium.isLinear()
                                ? 0
                                : SpectralPhi.ARRAYS + iteration(settings).arrays(unknowns));
        String job = "A reconstruction at " + resolution.describe();
        String mend = "Lower the degree and the number of modes";
        Memory.require(job, arrays, unknowns, mend);
        Memory.require(job, SETUP_SQUARES, Math.pow(Math.max(resolution.degree(), resolution.modes()), 2), mend);
    }

    private static boolean isFlat(Scaling scaling, Settings settings) {
        return logRatio(settings.weight(), scaling) < FLAT;
    }

    private static boolean isLean(double unknowns, Scaling scaling, Medium medium, Settings settings) {
        return unknowns > FEWEST_LEAN
                && LowMemoryMinimiser.takes(settings.rho())
                && medium.isLinear()
                && PaddedDomain.isPlain(medium)
                && isFlat(scaling, settings);
    }

    /** Tells whether a large system of a uniform linear medium is solved leanly under these settings, on any box. */
    static boolean mayBeLean(Settings settings) {
        return LowMemoryMinimiser.takes(settings.rho()) && settings.weight().equals(Settings.DEFAULT.weight());
    }

    /** @param isCorrection whether the system is that of a residual, whose solution may be rougher */
    FixedPoint solve(BoxSystem system, Settings settings, boolean isCorrection) {
        Operator operator = new Operator(
                system.scaling(), system.box(), system.modes(), settings.weight(), settings.rho(), settings.epsilon());
        Supplier<Functional> functional =
                () -> system.functional(weight(settings.weight(), system), settings.rho(), settings.epsilon());
        double[] atStart = system.modes().at(0, 0).values();
        double tolerance = isCorrection
                ? ROUGH_TOLERANCE
                : PaddedDomain.isPlain(system.medium()) ? LINEAR_TOLERANCE : VARIABLE_TOLERANCE;
        double ratio = Math.exp(logRatio(settings.weight(), system.scaling()));
        DoubleConsumer solving = done -> listener.accept(new Progress("Solving the reduced system", done));
        solving.accept(0);
        if (isLean(system.box().size(), system.scaling(), system.medium(), settings)) {
            LowMemoryMinimiser lean =
                    leanMinimisers.get(operator, key -> new LowMemoryMinimiser(functional.get(), atStart));
            return linear(lean.solve(system.data(), Math.max(LEAN_TOLERANCE, tolerance)), ratio);
        }
        SpectralMinimiser minimiser = minimisers.get(operator, key -> new SpectralMinimiser(functional.get()));
        minimiser.load(system.data());

        if (system.medium().isLinear()) {
            return linear(minimiser.minimum(minimiser.solveLinear(tolerance, solving), atStart), ratio);
        }
        Contraction.FixedPoint w = contract(minimiser, system, settings);
        return new FixedPoint(minimiser.minimum(w.values(), atStart), w.convergence(), ratio);
    }

    /** Without 𝒢, Φ is constant: its first value is the fixed point. */
    private static FixedPoint linear(MinimiserOutput minimum, double weightRatio) {
        Convergence.Status status =
                Double.isFinite(minimum.probed()[0]) ? Convergence.Status.CONVERGED : Convergence.Status.DIVERGED;
        return new FixedPoint(minimum, new Convergence(status, List.of(0.0), Double.NaN), weightRatio);
    }

    private Contraction.FixedPoint contract(SpectralMinimiser minimiser, BoxSystem system, Settings settings) {
        double tolerance = Math.min(LINEAR_TOLERANCE, settings.tolerance()) / INNER_MARGIN;
        SpectralPhi phi = new SpectralPhi(minimiser, system.data(), system.forcing(settings.cutoff()), tolerance);
        AtomicInteger count = new AtomicInteger();
        return iteration(settings)
                .solve(
                        phi,
                        change -> listener.accept(new Progress(
                                String.format(
                                        Locale.ROOT, "Iteration %d: change %.1e", count.incrementAndGet(), change),
                                Math.max(0, Math.min(1, Math.log(change) / Math.log(settings.tolerance()))))));
    }

    private static Contraction iteration(Settings settings) {
        return new Contraction(settings.tolerance(), 0, settings.maxIterations(), settings.acceleration(), PATIENCE);
    }

    private static double logRatio(CarlemanWeight weight, Scaling scaling) {
        return weight.logRatio(Tensors.scaled(-1, scaling.halfWidths()), scaling.halfWidths());
    }

    /** Returns the weight at the nodes over its geometric mean, which keeps it in balance with ρ. */
    private static double[] weight(CarlemanWeight weight, BoxSystem system) {
        double logRatio = logRatio(weight, system.scaling());
        if (logRatio < FLAT) {
            return new double[0];
        }
        double[] logs = ScalarField.of(weight::log).sample(system.box().nodes());
        double mean = Arrays.stream(logs).average().orElseThrow();
        double power = Math.min(1, Math.log(LARGEST_RATIO) / logRatio);
        return Arrays.stream(logs).map(log -> Math.exp(power * (log - mean))).toArray();
    }
}
