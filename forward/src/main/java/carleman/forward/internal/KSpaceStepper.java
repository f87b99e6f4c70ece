package carleman.forward.internal;

import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.RadialFilter;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;

/**
 * The k-space step of w_tt = c²Δw + G. With ω = c₀|k|, the filter Γ = (Δt sinc(ωΔt/2))² and K = −ω²Γ = 2 cos(ωΔt) − 2,
 *
 * <pre>w⁺ = 2w − w⁻ + Γ (c²Δw + G),   where Γ c₀²Δw = K w.</pre>
 *
 * For a constant speed and G = 0 it is exact, whatever its length, and otherwise of second order. To that order Γ and
 * c² commute. So a wave may be held as its spectrum or as its values at the nodes, and each form takes the order that
 * needs the fewest transforms. An instance belongs to one thread.
 */
public final class KSpaceStepper {
    /** The usual Courant number of k-space solvers, for a linear wave. */
    public static final double COURANT = 0.3;

    private final PeriodicGrid space;
    private final double background;
    private final double dt;

    /** (c/c₀)² at the nodes, or empty for a constant speed. */
    private final double[] contrast;

    private final RadialFilter k;
    private final double[] change;

    // Symbols that only some waves need.
    private double[] filter = new double[0];
    private double[] laplacian = new double[0];
    private double[] rateGain = new double[0];

    /**
     * Prepares steps of length {@code dt}.
     *
     * @param speeds c at the nodes, or empty if it is {@code background} everywhere
     */
    public KSpaceStepper(PeriodicGrid space, double background, double[] speeds, double dt) {
        this.space = space;
        this.background = background;
        this.dt = dt;
        contrast = Arrays.stream(speeds)
                .map(c -> c * c / (background * background))
                .toArray();
        k = new RadialFilter(space, wavenumber -> 2 * Math.cos(phase(wavenumber)) - 2);
        change = new double[space.size()];
    }

    /**
     * Overwrites the spectrum {@code before} with the next.
     *
     * @param forcing the spectrum of (c² − c₀²) Δw + G, or empty if that is zero; see {@link #refraction}
     */
    public void stepSpectrum(double[] now, double[] before, boolean first, double[] forcing) {
        PeriodicGrid.multiply(k.symbol(), now, change);
        if (forcing.length > 0) {
            if (filter.length == 0) {
                filter = space.symbol(wavenumber -> Math.pow(dt * sinc(phase(wavenumber) / 2), 2));
            }
            for (int i = 0; i < filter.length; i++) {
                change[2 * i] += filter[i] * forcing[2 * i];
                change[2 * i + 1] += filter[i] * forcing[2 * i + 1];
            }
        }
        leap(now, before, first);
    }

    /** Overwrites the values {@code before} with the next, for G = 0. The adjoint step has K c² in place of c² K. */
    public void stepValues(double[] now, double[] before, boolean first, boolean adjoint) {
        System.arraycopy(now, 0, change, 0, change.length);
        if (adjoint && contrast.length > 0) {
            Tensors.multiply(change, contrast);
        }
        k.apply(change);
        if (!adjoint && contrast.length > 0) {
            Tensors.multiply(change, contrast);
        }
        leap(now, before, first);
    }

    /** The first step starts from a zero {@code before} and is half of one, since w is even in time. */
    private void leap(double[] now, double[] before, boolean first) {
        double share = first ? 0.5 : 1;
        for (int i = 0; i < now.length; i++) {
            before[i] = share * (2 * now[i] + change[i]) - before[i];
        }
    }

    /** Writes (c² − c₀²) Δw at the nodes, from the spectrum of w. */
    public void refraction(double[] spectrum, double[] values) {
        if (contrast.length == 0) {
            Arrays.fill(values, 0);
            return;
        }
        if (laplacian.length == 0) {
            laplacian = space.symbol(wavenumber -> -Math.pow(background * wavenumber, 2));
        }
        PeriodicGrid.multiply(laplacian, spectrum, values);
        space.fourier().inverse(values);
        for (int i = 0; i < values.length; i++) {
            values[i] *= contrast[i] - 1;
        }
    }

    /**
     * Writes w_t at the nodes, from the last two spectra and the last forcing. The formula is exact for a free wave:
     *
     * <pre>ŵ_t = (cos(ωΔt) ŵ − ŵ⁻) / (Δt sinc(ωΔt)) + Δt F̂⁻ / 2.</pre>
     */
    public void rate(double[] now, double[] before, double[] forcing, double[] values) {
        if (rateGain.length == 0) {
            rateGain = space.symbol(wavenumber -> 1 / (dt * sinc(phase(wavenumber))));
        }
        for (int i = 0; i < values.length; i++) {
            values[i] = rateGain[i / 2] * ((1 + k.symbol()[i / 2] / 2) * now[i] - before[i]) + dt / 2 * forcing[i];
        }
        space.fourier().inverse(values);
    }

    private double phase(double wavenumber) {
        return background * wavenumber * dt;
    }

    private static double sinc(double x) {
        return x == 0 ? 1 : Math.sin(x) / x;
    }
}
