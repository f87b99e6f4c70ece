package carleman.app;

import carleman.forward.CauchyData;
import carleman.forward.Medium;
import carleman.imaging.internal.CarlemanSolution;
import carleman.reduction.KlibanovBasis;
import carleman.reduction.internal.BoxDiscretisation;
import carleman.reduction.internal.BoxSystem;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.Scaling;
import java.util.function.Consumer;

/**
 * The route from Cauchy data to p, under settings that leave nothing open: expand, project, contract, and sum at t = 0.
 */
final class Pipeline {
    /**
     * What the route gave.
     *
     * @param steps those of the conjugate gradients
     * @param weightRatio that of the weight as it was given, before any flattening
     */
    record Solution(CarlemanSolution candidate, int steps, double weightRatio) {}

    private final Medium medium;
    private final Consumer<Progress> listener;
    private final BoxDiscretisation reduction;
    private final CarlemanContraction contraction;

    Pipeline(Medium medium, Consumer<Progress> listener) {
        this.medium = medium;
        this.listener = listener;
        reduction = new BoxDiscretisation(medium);
        contraction = new CarlemanContraction(listener);
    }

    /** @param isCorrection whether the data are a residual, whose solution is added to a known part of p */
    Solution solve(CauchyData data, Settings settings, boolean isCorrection) {
        Scaling scaling = Scaling.of(data.sensors().box(), medium);
        Resolution resolution = new Resolution(
                settings.degree().orElseThrow(),
                settings.modes().orElseThrow(),
                settings.window().orElseThrow() / scaling.time());
        CarlemanContraction.requireMemory(resolution, scaling, medium, settings);
        listener.accept(new Progress("Setting up " + resolution.describe(), 0));

        KlibanovBasis basis = KlibanovBasis.of(resolution.modes(), resolution.window());
        BoxSystem system = reduction.project(data, basis, resolution);
        CarlemanContraction.FixedPoint w = contraction.solve(system, settings, isCorrection);
        InitialPressure p = InitialPressure.of(w.minimum().probed(), system, resolution);

        double band = resolution.band() / scaling.time();
        return new Solution(
                new CarlemanSolution(
                        p, w.convergence(), w.minimum().converged(), w.minimum().neumannMisfit(), band),
                w.minimum().steps(),
                w.weightRatio());
    }
}
