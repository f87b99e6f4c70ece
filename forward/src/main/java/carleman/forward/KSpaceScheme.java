package carleman.forward;

import carleman.forward.Nonlinearity.Argument;
import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;

/**
 * Steps the spectrum of the wave. With ω = c₀|k| and the forcing F = G + (c² − c₀²) Δw,
 *
 * <pre>ŵ⁺ = 2 cos(ωΔt) ŵ − ŵ⁻ + (Δt sinc(ωΔt/2))² F̂.</pre>
 *
 * Without a forcing the step is exact, whatever its length.
 */
final class KSpaceScheme {
    /** The Courant number under G, which keeps ωΔt below π. A variable speed gets half of it, for its dispersion. */
    private static final double COURANT = 0.4;

    /** The phase, in radians, by which the oscillation or decay that G drives may advance in one step. */
    private static final double PHASE_PER_STEP = 0.04;

    /** The phase by which the wave itself may advance, at its root-mean-square frequency. */
    private static final double WAVE_PHASE_PER_STEP = 0.07;

    /** How far G's stiffness may cut the step. A wave that needs more is beyond the grid's resolution too. */
    private static final int MOST_REFINEMENT = 16;

    private final PeriodicGrid space;
    private final Medium medium;
    private final boolean forced;
    private final GridNonlinearity term;
    private final double[] speedExcess;
    private final double[] laplacian;

    KSpaceScheme(PeriodicGrid space, Medium medium) {
        this.space = space;
        this.medium = medium;
        this.forced = !medium.isLinear() || !medium.isUniform();
        this.term = new GridNonlinearity(space, medium);
        double c0 = medium.backgroundSpeed();
        this.speedExcess = medium.isUniform()
                ? new double[0]
                : Arrays.stream(medium.soundSpeed().sample(space.coordinates()))
                        .map(c -> c * c - c0 * c0)
                        .toArray();
        this.laplacian = medium.isUniform() ? new double[0] : space.symbol(k -> -k * k);
    }

    /** Returns how many arrays of the grid's size a run holds. */
    static int arrays(Medium medium) {
        return 4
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
        step = Math.max(step / 3, Math.min(step, WAVE_PHASE_PER_STEP / (wavenumber * medium.fastestSpeed())));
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
        double c0 = medium.backgroundSpeed();
        double[] cosine = space.symbol(k -> Math.cos(c0 * k * dt));
        double[] gain = forced ? space.symbol(k -> Math.pow(dt * sinc(c0 * k * dt / 2), 2)) : new double[0];
        double[] rateGain = term.uses(Argument.WT) ? space.symbol(k -> 1 / (dt * sinc(c0 * k * dt))) : new double[0];
        double[] now = initial.clone();
        double[] before = new double[now.length];
        double[] forcing = new double[forced ? now.length : 0];
        recorder.accept(now, 0);
        for (int step = 0; step < (long) (time.samples() - 1) * substeps; step++) {
            if (term.uses(Argument.WT)) {
                // ŵ_t = (cos(ωΔt) ŵ − ŵ⁻) / (Δt sinc(ωΔt)) + Δt F̂⁻ / 2, which is exact for a free wave.
                double[] rate = term.field(Argument.WT);
                for (int i = 0; i < rate.length; i++) {
                    rate[i] = step == 0
                            ? 0
                            : rateGain[i / 2] * (cosine[i / 2] * now[i] - before[i]) + dt / 2 * forcing[i];
                }
                space.fourier().inverse(rate);
            }
            if (forced) {
                force(now, step * dt, forcing);
            }
            // The first step is half of one, since w is even in time.
            double share = step == 0 ? 0.5 : 1;
            for (int i = 0; i < now.length; i++) {
                before[i] = share * (2 * cosine[i / 2] * now[i] + (forced ? gain[i / 2] * forcing[i] : 0)) - before[i];
            }
            double[] next = before;
            before = now;
            now = next;
            if ((step + 1) % substeps == 0) {
                recorder.accept(now, (step + 1) / substeps);
            }
        }
    }

    private void force(double[] spectrum, double time, double[] forcing) {
        if (medium.isUniform()) {
            Arrays.fill(forcing, 0);
        } else {
            PeriodicGrid.multiply(laplacian, spectrum, forcing);
            space.fourier().inverse(forcing);
            for (int i = 0; i < forcing.length; i++) {
                forcing[i] *= speedExcess[i];
            }
        }
        if (!medium.isLinear()) {
            term.load(spectrum);
            term.addTo(forcing, time);
        }
        space.fourier().forward(forcing);
        // The mean is not finite as soon as any value is not. The bound leaves room for sums of squares.
        if (!(Math.abs(forcing[0]) < 1e100)) {
            throw new BlowUpException(time);
        }
    }

    private static double sinc(double x) {
        return x == 0 ? 1 : Math.sin(x) / x;
    }
}
