package carleman.forward;

import carleman.forward.Nonlinearity.Argument;
import carleman.forward.internal.KSpaceStepper;
import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * A wave of w_tt = c²Δw + G on a periodic grid, held as its spectrum. With ω = c₀|k| and Γ = (Δt sinc(ωΔt/2))²,
 *
 * <pre>ŵ⁺ = 2 cos(ωΔt) ŵ − ŵ⁻ + Γ F̂,   F = (c² − c₀²) Δw + G.</pre>
 *
 * To second order that is the step of {@link KSpaceStepper}, but it needs no transform for what is uniform.
 */
final class SpectralWave implements Wave {
    private final PeriodicGrid space;
    private final GridNonlinearity term;
    private final Optional<MemoryTerm> memory;
    private final double dt;

    /** (c/c₀)² − 1 at the nodes, or empty for a constant speed. */
    private final double[] contrast;

    private final double[] turn;
    private final double[] filter;
    private final double[] laplacian;
    private final double[] rateGain;

    private final double[] change;

    /** F̂, or empty if that is zero. */
    private final double[] forcing;

    private double[] now;
    private double[] before;

    SpectralWave(
            PeriodicGrid space,
            Medium medium,
            GridNonlinearity term,
            Optional<MemoryTerm> memory,
            double[] initial,
            double dt) {
        this.space = space;
        this.term = term;
        this.memory = memory;
        this.dt = dt;
        double c = medium.backgroundSpeed();
        boolean forced = !medium.isUniform() || term.isPresent();
        contrast = medium.isUniform()
                ? new double[0]
                : Arrays.stream(medium.soundSpeed().sample(space.coordinates()))
                        .map(v -> v * v / (c * c) - 1)
                        .toArray();
        turn = space.symbol(k -> 2 * Math.cos(c * k * dt) - 2);
        filter = symbol(forced, k -> Math.pow(dt * sinc(c * k * dt / 2), 2));
        laplacian = symbol(!medium.isUniform(), k -> -Math.pow(c * k, 2));
        rateGain = symbol(term.uses(Argument.WT), k -> 1 / (dt * sinc(c * k * dt)));
        change = new double[initial.length];
        forcing = new double[forced ? initial.length : 0];
        now = initial.clone();
        before = new double[initial.length];
    }

    private double[] symbol(boolean needed, DoubleUnaryOperator function) {
        return needed ? space.symbol(function) : new double[0];
    }

    @Override
    public void advance(int step) {
        if (term.uses(Argument.WT)) {
            rate(step == 0, term.field(Argument.WT));
        }
        PeriodicGrid.multiply(turn, now, change);
        if (forcing.length > 0) {
            force(step * dt);
            for (int i = 0; i < filter.length; i++) {
                change[2 * i] += filter[i] * forcing[2 * i];
                change[2 * i + 1] += filter[i] * forcing[2 * i + 1];
            }
        }
        KSpaceStepper.leap(now, before, change, step == 0);
        double[] next = before;
        before = now;
        now = next;
    }

    @Override
    public double[] spectrum() {
        return now;
    }

    private void force(double time) {
        if (contrast.length == 0) {
            Arrays.fill(forcing, 0);
        } else {
            PeriodicGrid.multiply(laplacian, now, forcing);
            space.fourier().inverse(forcing);
            Tensors.multiply(forcing, contrast);
        }
        if (term.isPresent()) {
            term.load(now);
            term.addTo(forcing, time);
        }
        space.fourier().forward(forcing);
        memory.ifPresent(past -> past.advance(now, forcing));
        // The mean is not finite as soon as any value is not.
        if (!(Math.abs(forcing[0]) < LARGEST)) {
            throw new BlowUpException(time, false);
        }
    }

    /**
     * Writes w_t at the nodes, from the last two spectra and the last forcing. The formula is exact for a free wave:
     *
     * <pre>ŵ_t = (cos(ωΔt) ŵ − ŵ⁻) / (Δt sinc(ωΔt)) + Δt F̂⁻ / 2.</pre>
     */
    private void rate(boolean atRest, double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] =
                    atRest ? 0 : rateGain[i / 2] * ((1 + turn[i / 2] / 2) * now[i] - before[i]) + dt / 2 * forcing[i];
        }
        space.fourier().inverse(values);
    }

    private static double sinc(double x) {
        return x == 0 ? 1 : Math.sin(x) / x;
    }
}
