package carleman.reduction.internal.traces;

import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Taper;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.apache.commons.math3.complex.Complex;

/** A filter that is built by multiplying complex gains at each frequency. */
public final class TraceFilter {
    /**
     * The orders of the Butterworth magnitudes. The low edge is gentle, since a steep one rings across the whole image.
     */
    private static final int LOW_ORDER = 2;

    private static final int HIGH_ORDER = 8;

    private final Fourier fourier;
    private final double step;
    private final double[] gains;
    private final double[] phases;

    /** Starts a band-pass with half power at these frequencies, in cycles, for samples {@code dt} apart. */
    public TraceFilter(Fourier fourier, double dt, double low, double high) {
        this.fourier = fourier;
        step = 1 / (fourier.size() * dt);
        phases = new double[fourier.size() / 2];
        gains = new double[phases.length];
        Arrays.setAll(
                gains,
                k -> 1
                        / Math.sqrt((low > 0 ? 1 + Math.pow(low / (k * step), 2 * LOW_ORDER) : 1)
                                * (1 + Math.pow(k * step / high, 2 * HIGH_ORDER))));
    }

    /** Starts a low-pass for a record, with half power at a frequency in cycles, which may be infinite. */
    public static TraceFilter of(TimeAxis time, double high) {
        return new TraceFilter(ImpulseResponse.NONE.transform(time.samples()), time.step(), 0, high);
    }

    /** Returns filtered traces. */
    public Traces applyTo(Traces traces) {
        return Traces.of(
                traces.sensors(),
                traces.time(),
                applyInPlace(traces.values().clone(), traces.time().samples()));
    }

    public void removePhase(ImpulseResponse response) {
        double[] spectrum = response.spectrum(fourier);
        for (int k = 1; k < phases.length; k++) {
            phases[k] -= Math.atan2(spectrum[2 * k + 1], spectrum[2 * k]);
        }
    }

    void convolve(ImpulseResponse response) {
        double[] spectrum = response.spectrum(fourier);
        for (int k = 0; k < phases.length; k++) {
            gains[k] *= Math.hypot(spectrum[2 * k], spectrum[2 * k + 1]);
            phases[k] += Math.atan2(spectrum[2 * k + 1], spectrum[2 * k]);
        }
    }

    /** Multiplies by √(factor / iω). */
    public void halfIntegrate(double factor) {
        for (int k = 1; k < phases.length; k++) {
            gains[k] *= Math.sqrt(factor / (2 * Math.PI * k * step));
            phases[k] -= Math.PI / 4;
        }
    }

    /** Multiplies by a function of the angular frequency. */
    public void multiply(DoubleFunction<Complex> factor) {
        for (int k = 0; k < phases.length; k++) {
            Complex value = factor.apply(2 * Math.PI * k * step);
            gains[k] *= value.abs();
            phases[k] += value.getArgument();
        }
    }

    public void amplify(double[] factors) {
        Tensors.multiply(gains, factors);
    }

    /** Returns the complex gains, as (real, imaginary) pairs. */
    double[] factors() {
        double[] factors = new double[2 * gains.length];
        Arrays.setAll(factors, i -> gains[i / 2] * (i % 2 == 0 ? Math.cos(phases[i / 2]) : Math.sin(phases[i / 2])));
        return factors;
    }

    /** Filters the rows of an array [trace, time], and returns it. */
    public double[] applyInPlace(double[] traces, int samples) {
        double[] factors = factors();
        // The last value fades into the padding, since a jump there would ring back into the record.
        int mirrored = samples / 2;
        double[] fade = new double[mirrored];
        Arrays.setAll(fade, i -> Taper.step(i, mirrored / 4.0, 0));
        fourier.filterRows(
                traces.length / samples,
                (trace, row, at) -> {
                    System.arraycopy(traces, trace * samples, row, at, samples);
                    for (int i = 0; i < mirrored; i++) {
                        row[at + samples + i] = row[at + samples - 1 - i] * fade[i];
                    }
                },
                factors,
                (trace, row, at) -> System.arraycopy(row, at, traces, trace * samples, samples));
        return traces;
    }
}
