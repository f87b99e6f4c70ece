package carleman.app.internal.experiment;

import carleman.app.Progress;
import carleman.app.Recommendation;
import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Unknowns;
import carleman.forward.Grid;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.internal.sensors.Frames;
import carleman.imaging.Calibration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Builds the reference frame and the medium of a run for trial values of its unknowns. */
final class FitTrials {
    /** A search takes about this many trials for each unknown. */
    private static final double USUAL_TRIALS = 50;

    private final RunInputs inputs;
    private final Consumer<Progress> progress;
    private final boolean changesFrame;

    /**
     * The medium with all unknowns at their upper bounds. It has the highest speed, and is nonlinear if any trial is.
     */
    private final Medium highest;

    private final Measurement frame;
    private int count;

    FitTrials(RunInputs inputs, Consumer<Progress> progress) {
        this.inputs = inputs;
        this.progress = progress;
        List<Unknowns.Unknown> unknowns = inputs.unknowns().all();
        changesFrame = unknowns.stream().anyMatch(unknown -> ParameterFit.isOfData(inputs.config(), unknown.name()));
        // The reference is chosen once, so that all trials share it.
        inputs.reference();
        // The middle of the ranges is read first, so that a mistake which does not depend on the unknowns is reported.
        Medium middle = medium(inputs);
        double[] bounds =
                unknowns.stream().mapToDouble(unknown -> unknown.range().high()).toArray();
        highest = attempt(bounds, FitTrials::medium).orElse(middle);
        frame = frame(inputs, highest);
    }

    private static Medium medium(RunInputs stated) {
        return Experiment.medium(stated, SoundSpeeds.of(stated, step -> {}));
    }

    private static Measurement frame(RunInputs stated, Medium medium) {
        return stated.measurement(stated.reference(), medium.fastestSpeed());
    }

    Optional<Calibration.Trial> at(double[] values) {
        count++;
        progress.accept(new Progress("Fitting", 1 - Math.exp(-count / USUAL_TRIALS / values.length)));
        return attempt(
                values, stated -> new Calibration.Trial(changesFrame ? frame(stated, highest) : frame, medium(stated)));
    }

    private <T> Optional<T> attempt(double[] values, Function<RunInputs, T> action) {
        try (RunInputs stated = inputs.tried(values, !changesFrame)) {
            return Optional.of(action.apply(stated));
        } catch (BadInput impossible) {
            return Optional.empty();
        }
    }

    /**
     * Returns the misfit of the Carleman method as the objective, if the data are Cauchy data or the wave is nonlinear.
     */
    Optional<ToDoubleFunction<Calibration.Trial>> wholeMisfit() {
        boolean needed = (Frames.hasNeumann(frame) || !highest.isLinear())
                && Recommendation.of(frame, highest, inputs.scene()).method().equals("carleman");
        Grid pixels = Grid.of(inputs.domain(), 2);
        return needed
                ? Optional.of(trial -> inputs.methods()
                        .carleman()
                        .prepare(trial.medium(), pixels)
                        .misfit(trial.frame()))
                : Optional.empty();
    }
}
