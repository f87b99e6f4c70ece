package carleman.app;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.TimeAxis;
import carleman.numerics.internal.Memory;
import carleman.reduction.internal.ReducedSystem;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.Scaling;
import carleman.solver.Convergence;
import carleman.solver.internal.Contraction;
import carleman.solver.internal.spectral.SpectralMinimiser;
import carleman.solver.internal.spectral.SpectralPhi;
import carleman.solver.internal.spectral.SystemData;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** Cauchy data to p, under settings that leave nothing open: project, contract, and sum the series at t = 0. */
final class Pipeline {
    /** The tolerance of the conjugate gradients, relative to the data. */
    private static final double LINEAR_TOLERANCE = 1e-4;

    /** An iteration that has not improved for this long rarely does, and a remedy is the better use of the time. */
    private static final int PATIENCE = 15;

    /** A weight whose logarithm varies by less than this is left out, which saves its transforms. */
    private static final double FLAT = 1e-4;

    /** The conjugate gradients do not converge under a larger ratio, so a steeper weight is flattened to it. */
    static final double LARGEST_RATIO = 1e4;

    /**
     * What the pipeline found.
     *
     * @param band the angular frequency that was resolved, in the data's units
     * @param minimised whether the last conjugate-gradient iteration reached its tolerance
     * @param flattened whether the weight was steeper than can be applied
     */
    record Solution(
            ScalarField pressure,
            Convergence convergence,
            int steps,
            boolean minimised,
            double neumannMisfit,
            double band,
            double weightRatio,
            boolean flattened) {}

    private final Grid sensors;
    private final TimeAxis time;
    private final Medium medium;
    private final Settings settings;
    private final Consumer<Progress> listener;
    private final Resolution resolution;
    private final double logRatio;
    private final Contraction contraction;
    private final ReducedSystem system;
    private final SpectralMinimiser minimiser;

    Pipeline(Grid sensors, TimeAxis time, Medium medium, Settings settings, Consumer<Progress> listener) {
        this.sensors = sensors;
        this.time = time;
        this.medium = medium;
        this.settings = settings;
        this.listener = listener;
        Scaling scaling = Scaling.of(sensors.box(), medium);
        double[] half = scaling.halfWidths();
        resolution = new Resolution(
                settings.degree().orElseThrow(),
                settings.modes().orElseThrow(),
                settings.window().orElseThrow() / scaling.time());
        logRatio = settings.weight().logRatio(Arrays.stream(half).map(h -> -h).toArray(), half);
        contraction =
                new Contraction(settings.tolerance(), 0, settings.maxIterations(), settings.acceleration(), PATIENCE);
        String size = "degree " + resolution.degree() + " and N = " + resolution.modes();
        Memory.require(
                "A reconstruction at " + size,
                0.5
                        + SpectralMinimiser.arrays(medium.isUniform() && logRatio < FLAT)
                        + (medium.isLinear() ? 0 : SpectralPhi.ARRAYS + contraction.arrays(resolution.unknowns(half))),
                Math.max(resolution.unknowns(half), 4 * Math.pow(Math.max(resolution.degree(), resolution.modes()), 2)),
                "Lower the degree and the number of modes");
        listener.accept(new Progress("Setting up " + size, 0));
        system = new ReducedSystem(sensors, time, medium, resolution);
        minimiser = new SpectralMinimiser(system.functional(weight(), settings.rho(), settings.epsilon()));
    }

    boolean serves(CauchyData data, Settings other) {
        return sensors.equals(data.sensors()) && time.equals(data.time()) && settings.equals(other);
    }

    Solution solve(CauchyData data) {
        SystemData projected = system.project(data);
        minimiser.load(projected);
        listener.accept(new Progress("Solving the reduced system", 0));
        Contraction.FixedPoint w = medium.isLinear() ? linear() : contract(projected);
        return new Solution(
                InitialPressure.of(w.values(), system, resolution),
                w.convergence(),
                minimiser.steps(),
                minimiser.converged(),
                minimiser.neumannMisfit(w.values()),
                resolution.band() / system.scaling().time(),
                Math.min(LARGEST_RATIO, Math.exp(logRatio)),
                logRatio > Math.log(LARGEST_RATIO));
    }

    /** Without 𝒢, Φ is constant: its first value is the fixed point. */
    private Contraction.FixedPoint linear() {
        return new Contraction.FixedPoint(
                minimiser.solveLinear(LINEAR_TOLERANCE),
                new Convergence(Convergence.Status.CONVERGED, List.of(0.0), Double.NaN));
    }

    private Contraction.FixedPoint contract(SystemData projected) {
        // Φ must be more exact than the changes that the iteration is to see.
        double tolerance = Math.min(LINEAR_TOLERANCE, settings.tolerance()) / 4;
        SpectralPhi phi = new SpectralPhi(minimiser, projected, system.forcing(settings.cutoff()), tolerance);
        AtomicInteger count = new AtomicInteger();
        return contraction.solve(
                phi,
                change -> listener.accept(new Progress(
                        String.format(Locale.ROOT, "Iteration %d: change %.1e", count.incrementAndGet(), change),
                        Math.max(0, Math.min(1, Math.log(change) / Math.log(settings.tolerance()))))));
    }

    /** Returns the weight at the nodes over its geometric mean, which keeps it in balance with ρ. */
    private double[] weight() {
        if (logRatio < FLAT) {
            return new double[0];
        }
        double[] logs =
                ScalarField.of(settings.weight()::log).sample(system.box().nodes());
        double mean = Arrays.stream(logs).average().orElseThrow();
        double power = Math.min(1, Math.log(LARGEST_RATIO) / logRatio);
        return Arrays.stream(logs).map(log -> Math.exp(power * (log - mean))).toArray();
    }
}
