package carleman.forward;

import carleman.forward.Nonlinearity.Argument;
import carleman.forward.internal.KSpaceStepper;
import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;

/**
 * Carries the spectrum of a wave from sample to sample: it chooses the step, and evaluates G for the
 * {@link KSpaceStepper}.
 */
final class Propagation {
    /** The Courant number under G, which keeps ωΔt below π. A variable speed gets half of it, for its dispersion. */
    private static final double COURANT = 0.4;

    /** The phase, in radians, by which the oscillation or decay that G drives may advance in one step. */
    private static final double PHASE_PER_STEP = 0.04;

    /** The phase by which the wave itself may advance, at its root-mean-square frequency. */
    private static final double WAVE_PHASE_PER_STEP = 0.07;

    /** How far G's stiffness may cut the step. A wave that needs more is beyond the grid's resolution too. */
    private static final int MOST_REFINEMENT = 16;

    /** How far the wave's own phase may cut the step below that of the Courant number. */
    private static final int MOST_FOR_PHASE = 3;

    /** A mean forcing beyond this counts as a blow-up. The bound leaves room for sums of squares. */
    private static final double LARGEST_FORCING = 1e100;

    private final PeriodicGrid space;
    private final Medium medium;
    private final boolean forced;
    private final GridNonlinearity term;

    Propagation(PeriodicGrid space, Medium medium) {
        this.space = space;
        this.medium = medium;
        this.forced = !medium.isLinear() || !medium.isUniform();
        this.term = new GridNonlinearity(space, medium);
    }

    /** Returns how many arrays of the grid's size a run holds. */
    static int arrays(Medium medium) {
        return 5
                + (medium.isUniform() ? 0 : 3)
                + (medium.isLinear() ? 0 : 2 + medium.nonlinearity().arguments().size());
    }

    /** Returns the number of steps to take between two samples. */
    int substeps(double[] initial, TimeAxis time) {
        if (!forced) {
            return 1;
        }
        double step = (medium.isUniform() ? COURANT : COURANT / 2) * space.smallestSpacing() / medium.fastestSpeed();
        double[] gradient = new double[initial.length];
        PeriodicGrid.multiply(space.symbol(k -> k), initial, gradient);
        double wavenumber =
                Math.sqrt(Tensors.sumOfSquares(gradient) / (Tensors.sumOfSquares(initial) + Double.MIN_NORMAL));
        step = Math.max(
                step / MOST_FOR_PHASE, Math.min(step, WAVE_PHASE_PER_STEP / (wavenumber * medium.fastestSpeed())));
        if (!medium.isLinear()) {
            term.load(initial);
            double rate = term.fastestRate(time.duration());
            step = Math.max(step / MOST_REFINEMENT, Math.min(step, PHASE_PER_STEP / rate));
        }
        return (int) Math.ceil(time.step() / step - 1e-9);
    }

    /** Gives {@code recorder} the spectrum of w at each sample, with the sample's index. */
    void run(double[] initial, TimeAxis time, int substeps, ObjIntConsumer<double[]> recorder) {
        double dt = time.step() / substeps;
        double[] speeds =
                medium.isUniform() ? new double[0] : medium.soundSpeed().sample(space.coordinates());
        KSpaceStepper stepper = new KSpaceStepper(space, medium.backgroundSpeed(), speeds, dt);
        double[] now = initial.clone();
        double[] before = new double[now.length];
        double[] forcing = new double[forced ? now.length : 0];
        recorder.accept(now, 0);
        for (int step = 0; step < (long) (time.samples() - 1) * substeps; step++) {
            if (term.uses(Argument.WT) && step == 0) {
                Arrays.fill(term.field(Argument.WT), 0);
            } else if (term.uses(Argument.WT)) {
                stepper.rate(now, before, forcing, term.field(Argument.WT));
            }
            if (forced) {
                force(stepper, now, step * dt, forcing);
            }
            stepper.stepSpectrum(now, before, step == 0, forcing);
            double[] next = before;
            before = now;
            now = next;
            if ((step + 1) % substeps == 0) {
                recorder.accept(now, (step + 1) / substeps);
            }
        }
    }

    private void force(KSpaceStepper stepper, double[] spectrum, double time, double[] forcing) {
        stepper.refraction(spectrum, forcing);
        if (!medium.isLinear()) {
            term.load(spectrum);
            term.addTo(forcing, time);
        }
        space.fourier().forward(forcing);
        // The mean is not finite as soon as any value is not.
        if (!(Math.abs(forcing[0]) < LARGEST_FORCING)) {
            throw new BlowUpException(time);
        }
    }
}
