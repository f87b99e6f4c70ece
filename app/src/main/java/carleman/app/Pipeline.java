package carleman.app;

import carleman.forward.CauchyData;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.Traces;
import carleman.imaging.internal.CarlemanSolution;
import carleman.imaging.internal.CompletedCauchyData;
import carleman.numerics.internal.LruCache;
import carleman.numerics.internal.MatrixCache;
import carleman.reduction.KlibanovBasis;
import carleman.reduction.internal.Discretisation;
import carleman.reduction.internal.ObservationTime;
import carleman.reduction.internal.PhiSettings;
import carleman.reduction.internal.ReducedSystem;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.Scaling;
import carleman.reduction.internal.TimeProjections;
import carleman.reduction.internal.TooSteepException;
import carleman.reduction.internal.ball.BallDiscretisation;
import carleman.reduction.internal.ball.PressureDiscretisation;
import carleman.reduction.internal.box.BoxDiscretisation;
import carleman.reduction.internal.sensors.ContinuedPressure;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.Consumer;

/**
 * The Carleman method from Cauchy data on a closed boundary to p, for one choice of settings and without the check. See
 * {@link #steps}. {@link CauchyDataRecovery} supplies those data from whatever the sensors measured.
 */
final class Pipeline {
    private static final MathContext WINDOW_DIGITS = new MathContext(14);

    /**
     * The output of the method. Its system is valid until the pipeline solves again.
     *
     * @param settings the settings that were used, with every automatic value filled in
     */
    record Solution(
            CompletedCauchyData boundary,
            Settings settings,
            CarlemanSolution candidate,
            ReducedSystem system,
            CarlemanContraction.FixedPoint fixedPoint) {}

    private final Discretisation<CauchyData> box;
    private final BallDiscretisation ball;
    private final Discretisation<ContinuedPressure> ballFromPressure;
    private final boolean isLinear;
    private final LruCache<Resolution, KlibanovBasis> bases = new LruCache<>(TimeProjections.KEPT);
    private final CarlemanContraction contraction;
    private final Consumer<Progress> listener;

    Pipeline(Medium medium, Consumer<Progress> listener) {
        this.listener = listener;
        box = new BoxDiscretisation(medium);
        ball = new BallDiscretisation(medium);
        ballFromPressure = new PressureDiscretisation(medium, ball, MatrixCache.installed());
        isLinear = medium.isLinear();
        contraction = new CarlemanContraction(medium, listener);
    }

    /**
     * Reconstructs p. The resolution and the weight of the settings must be filled in.
     *
     * @throws TooSteepException if the weight cannot be factored
     */
    Solution solve(CompletedCauchyData boundary, Settings settings) {
        try {
            return steps(boundary, settings);
        } catch (ArithmeticException e) {
            throw settings.weightLambda().orElse(0) > 0 ? new TooSteepException(e) : e;
        }
    }

    private Solution steps(CompletedCauchyData boundary, Settings settings) {
        // 1. Project the data on the Klibanov basis, which gives an elliptic system for W = (w₁, …, w_N).
        PhiSettings phi = settings.ofPhi(boundary.known().isPresent());
        ReducedSystem system = project(boundary, settings, phi);

        // 2. Iterate the Carleman contraction Φ to its fixed point W.
        CarlemanContraction.FixedPoint w = contraction.solve(system, phi.iteration(), system.basisAt(0));

        // 3. Evaluate the series at t = 0, which gives p = Σ wₙ Ψₙ(0).
        ScalarField p = system.field(w.output().combination());

        double band = boundary.plan().band();
        return new Solution(
                boundary,
                settings,
                new CarlemanSolution(
                        p, w.convergence(), w.output().converged(), w.output().neumannMisfit(), band),
                system,
                w);
    }

    /** Returns p as if the wave had no G. */
    ScalarField solveLinear(CompletedCauchyData boundary, Settings settings) {
        ReducedSystem system = project(boundary, settings, settings.ofPhi(true));
        return system.field(system.solveLinear(system.basisAt(0), done -> {}).combination());
    }

    private ReducedSystem project(CompletedCauchyData boundary, Settings settings, PhiSettings phi) {
        ObservationTime observation = boundary.plan().observation();
        double unit = Scaling.of(observation.box(), observation.medium()).time();
        // Scaling leaves rounding errors in the window. Without them, different sound speeds can share a setup.
        double window = new BigDecimal(settings.window().orElseThrow() / unit, WINDOW_DIGITS).doubleValue();
        Resolution resolution =
                new Resolution(settings.degree().orElseThrow(), settings.modes().orElseThrow(), window);

        if (boundary.source() instanceof ContinuedPressure pressure
                && isLinear
                && phi.steepWeight().isFlat()) {
            return project(ballFromPressure, pressure, resolution, phi);
        }
        return boundary.data() instanceof CauchyData onBox
                ? project(box, onBox, resolution, phi)
                : project(ball, (Traces) boundary.data(), resolution, phi);
    }

    private <B> ReducedSystem project(Discretisation<B> shape, B data, Resolution resolution, PhiSettings phi) {
        shape.requireMemory(data, resolution, phi);
        listener.accept(new Progress("Setting up " + resolution.describe(), 0));
        return shape.project(
                data, bases.get(resolution, key -> KlibanovBasis.of(key.modes(), key.window())), resolution, phi);
    }
}
