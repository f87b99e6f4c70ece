package carleman.forward.internal;

import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;

/**
 * A plane wave e^(st − γx) under absorption by a power y of the frequency, in SI units:
 *
 * <pre>γ(s) = s/c + coefficient × excess(s),   excess(s) = α₁ (s^y − s ω₀^(y−1) sin(πy/2)) / cos(πy/2).</pre>
 *
 * <p>At s = iω its real part is α₁ω^y, the loss, and its imaginary part the dispersion, which vanishes at ω₀.
 *
 * @param power y, moved slightly away from 1 and 2, where the formulas have limits but no values
 * @param referenceFrequency ω₀/2π, or 0 to leave its term out
 */
public record PowerLaw(double power, double referenceFrequency) {
    /**
     * The largest absorption, in nepers, that a method compensates. More would amplify the noise of any scan above its
     * signal.
     */
    public static final double MOST_COMPENSATED = 3.5;

    private static final double TRIFLE = 1e-6;

    /**
     * The largest relative change that absorption may make to a complex frequency. Such a wave decays within a few
     * wavelengths, and the bound keeps the steps on a fine grid from being stiff.
     */
    private static final double LARGEST_CHANGE = 0.2;

    public PowerLaw {
        power = Math.abs(power - 1) < TRIFLE / 2 ? 1 + TRIFLE : Math.min(power, 2 - TRIFLE);
    }

    /** Returns α₁, the nepers a metre at 1 rad/s of 1 dB/(MHz^y cm). */
    public double nepers() {
        return 100 * Math.log(10) / 20 * Math.pow(1e-6 / (2 * Math.PI), power);
    }

    /** Returns ω₀^(y−1) sin(πy/2), with time in a unit of this many seconds. */
    public double referenceTerm(double unit) {
        return referenceFrequency == 0
                ? 0
                : Math.pow(2 * Math.PI * referenceFrequency * unit, power - 1) * Math.sin(Math.PI * power / 2);
    }

    public Complex excess(Complex s) {
        double size = s.abs();
        return size == 0
                ? Complex.ZERO
                : ComplexUtils.polar2Complex(Math.pow(size, power), power * s.getArgument())
                        .subtract(s.multiply(referenceTerm(1)))
                        .multiply(nepers() / Math.cos(Math.PI * power / 2));
    }

    /** Returns the excess at an angular frequency: the nepers and the radians a metre, for a coefficient of 1. */
    public Complex excess(double frequency) {
        return excess(new Complex(0, frequency));
    }

    /** Returns what dispersion adds to c₀/c at a wave number, for a coefficient of 1. */
    public double dispersion(double wavenumber, double speed) {
        return wavenumber == 0 ? 0 : excess(speed * wavenumber).getImaginary() / wavenumber;
    }

    /** Returns the complex frequency s of a wave e^(st − ikx), which solves γ(s) = ik, by fixed-point iteration. */
    public Complex frequency(double wavenumber, double speed, double coefficient) {
        Complex lossless = new Complex(0, speed * wavenumber);
        Complex s = lossless;
        for (int step = 0; step < 3 && coefficient * wavenumber > 0; step++) {
            Complex change = excess(s).multiply(speed * coefficient);
            s = lossless.subtract(change.multiply(Math.min(1, LARGEST_CHANGE * speed * wavenumber / change.abs())));
        }
        return s;
    }

    /**
     * Returns the angular frequency at which a path loses this many nepers, given the coefficient's integral along it.
     */
    public double frequencyLosing(double nepers, double integral) {
        return Math.pow(nepers / (nepers() * integral), 1 / power);
    }
}
