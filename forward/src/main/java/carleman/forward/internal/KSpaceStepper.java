package carleman.forward.internal;

import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * The k-space step of a wave that is held at the nodes of a grid:
 *
 * <pre>w⁺ = 2w − w⁻ + A (ρ c²/c₀² L w + Δt² G),</pre>
 *
 * with L the {@link Laplacian} and A the {@link AbsorptionTerm}. In a uniform lossless fluid it is exact, whatever its
 * length, and otherwise of second order. An instance is not thread-safe.
 */
public final class KSpaceStepper {
    /** The usual Courant number of k-space solvers, for a linear wave. */
    public static final double COURANT = 0.3;

    /** The cells of a perfectly matched layer, at each end of each axis. */
    public static final int LAYER = 12;

    private static final double[] NO_SOURCE = new double[0];

    private final Laplacian laplacian;
    private final Optional<AbsorptionTerm> absorber;

    /** ρ c²/c₀² at the nodes. */
    private final double[] stiffness;

    private final double[] change;

    private KSpaceStepper(
            PeriodicGrid space, SampledMedium fluid, double dt, Laplacian laplacian, DoubleUnaryOperator gain) {
        this.laplacian = laplacian;
        absorber = Tensors.maxAbs(fluid.absorptions()) > 0
                ? Optional.of(new AbsorptionTerm(space, fluid, dt, gain))
                : Optional.empty();
        stiffness = new double[space.size()];
        Arrays.setAll(stiffness, i -> fluid.densities()[i] * Math.pow(fluid.speeds()[i] / fluid.background(), 2));
        change = new double[space.size()];
    }

    /** Prepares steps of length {@code dt} on a periodic grid. */
    public static KSpaceStepper periodic(PeriodicGrid space, SampledMedium fluid, double dt) {
        return periodic(space, fluid, dt, frequency -> 1);
    }

    /**
     * Prepares such steps with another absorption.
     *
     * @param gain multiplies the loss at each angular frequency, and leaves the dispersion as it is
     */
    public static KSpaceStepper periodic(PeriodicGrid space, SampledMedium fluid, double dt, DoubleUnaryOperator gain) {
        return new KSpaceStepper(space, fluid, dt, Laplacian.periodic(space, fluid, fluid.background() * dt), gain);
    }

    /** Prepares the steps of one wave on a grid whose outer cells absorb it. These have no adjoint. */
    public static KSpaceStepper inLayer(PeriodicGrid space, SampledMedium fluid, double dt) {
        return new KSpaceStepper(
                space,
                fluid,
                dt,
                new StaggeredLaplacian(space, fluid.densities(), fluid.background() * dt, LAYER),
                frequency -> 1);
    }

    /** Clears the state, so that another wave can be stepped. */
    public void restart() {
        absorber.ifPresent(AbsorptionTerm::restart);
    }

    /** Overwrites the values {@code before} with the next, for G = 0. */
    public void step(double[] now, double[] before, boolean first) {
        leap(now, before, change(now, NO_SOURCE, first), first);
    }

    /** Takes one step of the adjoint, whose steps run from the last to the first. */
    public void stepAdjoint(double[] now, double[] before, boolean first) {
        System.arraycopy(now, 0, change, 0, change.length);
        absorber.ifPresent(loss -> loss.apply(change, first, true));
        laplacian.apply(Tensors.multiply(change, stiffness));
        leap(now, before, change, first);
    }

    /**
     * Returns the second difference that a pressure causes, in an array that the next call overwrites.
     *
     * @param source Δt² G, or empty
     */
    public double[] change(double[] pressure, double[] source, boolean first) {
        System.arraycopy(pressure, 0, change, 0, change.length);
        laplacian.apply(change);
        Tensors.add(1, source, Tensors.multiply(change, stiffness));
        absorber.ifPresent(loss -> loss.apply(change, first, false));
        return change;
    }

    /**
     * Overwrites {@code before} with the next. The first step starts from a zero {@code before}, and is half of one.
     */
    public static void leap(double[] now, double[] before, double[] change, boolean first) {
        double share = first ? 0.5 : 1;
        for (int i = 0; i < now.length; i++) {
            before[i] = share * (2 * now[i] + change[i]) - before[i];
        }
    }
}
