package carleman.app;

import carleman.forward.CauchyData;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.imaging.internal.CarlemanSolution;
import carleman.imaging.internal.CompletedCauchyData;
import carleman.reduction.KlibanovBasis;
import carleman.reduction.internal.Discretisation;
import carleman.reduction.internal.PhiSettings;
import carleman.reduction.internal.ReducedSystem;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.box.BoxDiscretisation;
import java.util.function.Consumer;

/** The Carleman method from the sensors to p, for one choice of settings and without the check. See {@link #solve}. */
final class Pipeline {

    /**
     * The output of the method.
     *
     * @param boundary the Cauchy data that were solved
     * @param settings the settings that were used, with the degree, N and the window filled in
     * @param steps the conjugate-gradient steps of all iterations together
     */
    record Solution(
            CompletedCauchyData boundary,
            Settings settings,
            CarlemanSolution candidate,
            int steps,
            ReducedSystem.WeightRatio weightRatio) {}

    private final CauchyDataRecovery recovery;
    private final Discretisation<CauchyData> discretisation;
    private final CarlemanContraction contraction;
    private final Consumer<Progress> listener;

    Pipeline(Medium medium, CauchyDataRecovery recovery, Consumer<Progress> listener) {
        this.recovery = recovery;
        this.listener = listener;
        discretisation = new BoxDiscretisation(medium);
        contraction = new CarlemanContraction(medium, listener);
    }

    /** Reconstructs p from one frame. Cauchy data on a whole box pass through the first step unchanged. */
    Solution solve(Measurement frame, Settings given) {
        // 1. Turn what the sensors measured into Cauchy data on a closed boundary.
        CompletedCauchyData boundary = recovery.cauchyData(frame, given.request());
        Settings settings = given.filledIn(boundary.plan());
        PhiSettings phi = settings.ofPhi(boundary.known().isPresent());

        // 2. Project the data on the Klibanov basis, which gives an elliptic system for W = (w₁, …, w_N).
        ReducedSystem system = project(boundary.data(), settings, phi);

        // 3. Iterate the Carleman contraction Φ to its fixed point W.
        CarlemanContraction.FixedPoint w = contraction.solve(system, phi.iteration(), system.basisAt(0));

        // 4. Evaluate the series at t = 0, which gives p = Σ wₙ Ψₙ(0).
        ScalarField p = system.field(w.output().combination());

        double band = boundary.plan().band();
        return new Solution(
                boundary,
                settings,
                new CarlemanSolution(
                        p, w.convergence(), w.output().converged(), w.output().neumannMisfit(), band),
                w.output().steps(),
                system.weightRatio());
    }

    private ReducedSystem project(CauchyData data, Settings settings, PhiSettings phi) {
        Resolution resolution = new Resolution(
                settings.degree().orElseThrow(),
                settings.modes().orElseThrow(),
                settings.window().orElseThrow() / discretisation.scaling(data).time());
        discretisation.requireMemory(data, resolution, phi);
        listener.accept(new Progress("Setting up " + resolution.describe(), 0));
        KlibanovBasis basis = KlibanovBasis.of(resolution.modes(), resolution.window());
        return discretisation.project(data, basis, resolution, phi);
    }
}
