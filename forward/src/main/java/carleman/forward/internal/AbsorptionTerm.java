package carleman.forward.internal;

import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * The absorption of a k-space step, in the form of Treeby and Cox, "Modeling power law absorption and dispersion for
 * acoustic propagation using the fractional Laplacian". It changes the acceleration a of a lossless wave to
 *
 * <pre>a + strength(x) (D a + R a_t),   D = |s|²/ω² − 1,   R = −2 Re s/ω²,</pre>
 *
 * <p>with ω = c₀|k| and s the complex frequency of the {@link PowerLaw} where the strength is 1, so that a plane wave
 * obeys that law exactly there. a_t = (cos(ωΔt) a − a⁻) ω / sin(ωΔt) comes from the last step, which an instance
 * stores.
 */
final class AbsorptionTerm {
    /**
     * The largest phase advance per step for which the damping is exact. Faster waves lie in the corners of the
     * spectrum, and are damped less.
     */
    private static final double LARGEST_TURN = 2;

    private final PeriodicGrid space;
    private final double[] strength;

    /** The symbols of a and of a⁻, and that of a in the first step, when the fluid is at rest. */
    private final double[] present;

    private final double[] past;
    private final double[] initial;

    private final double[] last;
    private final double[] work;

    /** @param gain multiplies the loss at each angular frequency: 1, or down to −1 to undo it in a reversed wave */
    AbsorptionTerm(PeriodicGrid space, SampledMedium fluid, double dt, DoubleUnaryOperator gain) {
        this.space = space;
        double c = fluid.background();
        double greatest = Tensors.maxAbs(fluid.absorptions());
        strength = new double[space.size()];
        Arrays.setAll(
                strength,
                i -> fluid.absorptions()[i]
                        / greatest
                        * Math.pow(fluid.speeds()[i] / c, fluid.law().power()));
        double[] wavenumbers = space.symbol(k -> k);
        present = new double[wavenumbers.length];
        past = new double[wavenumbers.length];
        initial = new double[wavenumbers.length];
        IntStream.range(1, wavenumbers.length).parallel().forEach(i -> {
            double omega = c * wavenumbers[i];
            double turn = omega * dt;
            Complex s = fluid.law().frequency(wavenumbers[i], c, greatest);
            double dispersion = Math.pow(s.abs() / omega, 2) - 1;
            double rate = -2 * s.getReal() / omega * gain.applyAsDouble(omega);
            past[i] = rate / Math.sin(Math.min(turn, LARGEST_TURN));
            present[i] = dispersion + past[i] * Math.cos(turn);
            initial[i] = dispersion + 2 * rate / turn;
        });
        last = new double[space.size()];
        work = new double[space.size()];
    }

    /** Clears the stored previous step. */
    void restart() {
        Arrays.fill(last, 0);
    }

    /** Applies the absorption to an acceleration, or its adjoint to the adjoint variable. */
    void apply(double[] a, boolean first, boolean adjoint) {
        System.arraycopy(a, 0, work, 0, a.length);
        if (adjoint) {
            Tensors.multiply(work, strength);
        }
        space.fourier().forward(work);
        double[] own = first ? initial : present;
        // The first step is halved afterwards, but its contribution to the second step must not be.
        double weight = first ? 2 : 1;
        for (int i = 0; i < work.length; i++) {
            double now = work[i];
            work[i] = own[i / 2] * now - weight * past[i / 2] * last[i];
            last[i] = now;
        }
        space.fourier().inverse(work);
        Tensors.add(1, adjoint ? work : Tensors.multiply(work, strength), a);
    }
}
