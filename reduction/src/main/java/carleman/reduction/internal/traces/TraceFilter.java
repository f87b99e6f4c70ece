package carleman.reduction.internal.traces;

import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Taper;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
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
        UnaryOperator<double[]> filter = finish();
        int samples = traces.time().samples();
        double[] values = new double[traces.values().length];
        IntStream.range(0, traces.sensors().count())
                .parallel()
                .forEach(s -> System.arraycopy(filter.apply(traces.trace(s)), 0, values, s * samples, samples));
        return Traces.of(traces.sensors(), traces.time(), values);
    }

    public void removePhase(ImpulseResponse response) {
        double[] spectrum = response.spectrum(fourier);
        for (int k = 1; k < phases.length; k++) {
            phases[k] -= Math.atan2(spectrum[2 * k + 1], spectrum[2 * k]);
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

    /** Returns the finished filter. Its output starts with the filtered trace, and is followed by padding. */
    public UnaryOperator<double[]> finish() {
        double[] real = IntStream.range(0, gains.length)
                .mapToDouble(k -> gains[k] * Math.cos(phases[k]))
                .toArray();
        double[] imaginary = IntStream.range(0, gains.length)
                .mapToDouble(k -> gains[k] * Math.sin(phases[k]))
                .toArray();
        return trace -> {
            double[] spectrum = Arrays.copyOf(trace, fourier.size());
            // The last value fades into the padding, since a jump there would ring back into the record.
            int fade = trace.length / 2;
            for (int i = 0; i < fade; i++) {
                spectrum[trace.length + i] = trace[trace.length - 1 - i] * Taper.step(i, fade / 4.0, 0);
            }
            fourier.forward(spectrum);
            for (int k = 0; k < real.length; k++) {
                double first = spectrum[2 * k] * real[k] - spectrum[2 * k + 1] * imaginary[k];
                spectrum[2 * k + 1] = spectrum[2 * k] * imaginary[k] + spectrum[2 * k + 1] * real[k];
                spectrum[2 * k] = first;
            }
            fourier.inverse(spectrum);
            return spectrum;
        };
    }
}
