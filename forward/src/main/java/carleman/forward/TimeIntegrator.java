package carleman.forward;

import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.ToDoubleFunction;

/**
 * Advances a {@link Wave} from sample to sample. It chooses the representation of the wave and the time step, and
 * detects shocks.
 */
final class TimeIntegrator {
    /** The Courant number under G, which keeps ωΔt below π. A variable speed gets half of it, for its dispersion. */
    private static final double COURANT = 0.4;

    /** With a layer, the phase of the shortest linear wave may advance by this fraction of π in a step. */
    private static final double FREE_TURN = 0.9;

    /** The phase, in radians, by which the oscillation or decay that G drives may advance in one step. */
    private static final double PHASE_PER_STEP = 0.04;

    /** The phase by which the wave itself may advance, at its root-mean-square frequency. */
    private static final double WAVE_PHASE_PER_STEP = 0.07;

    /**
     * The largest factor by which the stiffness of G may shorten the step. A wave that needs more is not resolved in
     * space either.
     */
    private static final int MOST_REFINEMENT = 16;

    /** The largest factor by which the phase of the wave may shorten the step below that of the Courant number. */
    private static final int MOST_FOR_PHASE = 3;

    /**
     * A wave counts as a shock once the part of its norm near the Nyquist frequency exceeds this fraction, and twice
     * its initial value.
     */
    private static final double SHOCK = 0.01;

    /** At this β w/ρc², the sound speed has changed so much that a pulse is a shock within its own length. */
    private static final double LARGEST_MACH = 0.2;

    private final SimulationGrid grid;
    private final PeriodicGrid space;
    private final Medium medium;
    private final GridNonlinearity term;

    TimeIntegrator(SimulationGrid grid, Medium medium) {
        this.grid = grid;
        this.space = grid.space();
        this.medium = medium;
        this.term = new GridNonlinearity(space, medium);
    }

    private static boolean isSpectral(Medium medium, boolean layered) {
        return !layered
                && medium.density().isUniform()
                && !medium.absorption().isPresent()
                && medium.bOverA().isEmpty();
    }

    /** Returns whether a step of any length is exact. */
    private static boolean isFree(Medium medium) {
        return isSpectral(medium, false) && medium.isUniform() && medium.isLinear();
    }

    private static double courant(Medium medium, int dimension) {
        return isFree(medium) ? FREE_TURN / Math.sqrt(dimension) : medium.isHomogeneous() ? COURANT : COURANT / 2;
    }

    /** Estimates the number of Fourier transforms per sample, if sound crosses {@code cells} cells between samples. */
    static double cost(Medium medium, int dimension, double cells, boolean layered) {
        double steps = isFree(medium) && !layered ? 1 : Math.ceil(cells / courant(medium, dimension));
        int ofTerm = medium.nonlinearity().equals(Nonlinearity.NONE) ? 0 : 2;
        if (isSpectral(medium, layered)) {
            return steps * Math.max(1, ofTerm + (medium.isUniform() ? 0 : 2));
        }
        return steps
                * ((layered ? 2 + 3 * dimension : 2)
                        + ofTerm
                        + (medium.absorption().isPresent() ? 2 : 0));
    }

    /** Returns how many arrays of the grid's size a run holds. */
    static int arrays(Medium medium, boolean layered) {
        return (isSpectral(medium, layered) ? (medium.isUniform() ? 5 : 8) : 22)
                + (medium.isLinear() ? 0 : 2 + medium.nonlinearity().arguments().size());
    }

    /** Returns the number of steps to take between two samples. */
    int substeps(double[] initial, TimeAxis time) {
        double step = courant(medium, space.dimension()) * space.smallestSpacing() / medium.fastestSpeed();
        if (isFree(medium)) {
            return grid.layered() ? substeps(step, time) : 1;
        }
        double[] gradient = new double[initial.length];
        PeriodicGrid.multiply(space.symbol(k -> k), initial, gradient);
        double wavenumber =
                Math.sqrt(Tensors.sumOfSquares(gradient) / (Tensors.sumOfSquares(initial) + Double.MIN_NORMAL));
        step = Math.max(
                step / MOST_FOR_PHASE, Math.min(step, WAVE_PHASE_PER_STEP / (wavenumber * medium.fastestSpeed())));
        if (term.isPresent()) {
            term.load(initial);
            double rate = term.fastestRate(time.duration());
            step = Math.max(step / MOST_REFINEMENT, Math.min(step, PHASE_PER_STEP / rate));
        }
        return substeps(step, time);
    }

    private static int substeps(double step, TimeAxis time) {

        return (int) Math.ceil(time.step() / step - 1e-9);
    }

    /** Gives {@code recorder} the spectrum of w at each sample, with the sample's index. */
    void run(double[] initial, TimeAxis time, int substeps, ObjIntConsumer<double[]> recorder) {
        double dt = time.step() / substeps;
        Optional<MemoryTerm> memory = medium.nonlinearity()
                .memory()
                .map(kernel -> new MemoryTerm(kernel, dt, substeps * (time.samples() - 1), initial.length));
        Wave wave = isSpectral(medium, grid.layered())
                ? new SpectralWave(space, medium, term, memory, initial, dt)
                : new NodalWave(space, medium, term, memory, initial, dt, grid.layered());
        ObjDoubleConsumer<double[]> watch = medium.bOverA().isPresent() ? shockWatch(initial) : (spectrum, t) -> {};
        recorder.accept(initial, 0);
        for (int sample = 1; sample < time.samples(); sample++) {
            for (int step = (sample - 1) * substeps; step < sample * substeps; step++) {
                wave.advance(step);
            }
            watch.accept(wave.spectrum(), sample * time.step());
            recorder.accept(wave.spectrum(), sample);
        }
    }

    /** Returns a check of a spectrum at a time, which throws if the wave has become a shock. */
    private ObjDoubleConsumer<double[]> shockWatch(double[] initial) {
        double[] pressure = initial.clone();
        space.fourier().inverse(pressure);
        if (Tensors.maxAbs(Tensors.multiply(pressure, medium.steepening().sample(space.coordinates())))
                > LARGEST_MACH) {
            throw new BlowUpException(0, true);
        }
        double[][] alongAxes = new double[space.dimension()][];
        Arrays.setAll(
                alongAxes,
                a -> Arrays.stream(space.wavenumbers(a))
                        .map(k -> SampledSource.nearNyquist(Math.abs(k), space.spacing(a)))
                        .toArray());
        double[] fine = Tensors.outer(alongAxes, Math::max);
        ToDoubleFunction<double[]> unresolved = spectrum -> {
            PeriodicGrid.multiply(fine, spectrum, pressure);
            return Tensors.norm(pressure);
        };
        double allowed = Math.max(SHOCK * Tensors.norm(initial), 2 * unresolved.applyAsDouble(initial));
        return (spectrum, time) -> {
            if (unresolved.applyAsDouble(spectrum) > allowed) {
                throw new BlowUpException(time, true);
            }
        };
    }
}
