package carleman.reduction.internal.traces;

import carleman.forward.Measurement;
import carleman.forward.Traces;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The impulse response of the sensors, or the shape of the pulse, at the traces' sampling rate. Its scale does not
 * matter: its amplitude is taken relative to its peak.
 *
 * @param origin the index of its sample at time zero
 */
public record ImpulseResponse(double[] samples, int origin) {
    /** The response of a perfect sensor. */
    public static final ImpulseResponse NONE = new ImpulseResponse(new double[0], 0);

    /**
     * The minimum regularisation, even for noise-free data. The ends of a record leak about this much into every
     * frequency.
     */
    private static final double LEAST_FLOOR = 2e-3;

    /**
     * A response whose relative amplitude at zero frequency exceeds this is a low-pass pulse shape, not a band-pass
     * transducer.
     */
    private static final double PULSE_LIKE = 0.95;

    /** When the blur is estimated, smaller amplitudes are raised to this value, which limits the gain. */
    private static final double FAINT = 0.1;

    /** The response is padded to this multiple of its length, so that the peak of its spectrum is not missed. */
    private static final int FINE_SPECTRUM = 16;

    public boolean isPresent() {
        return samples.length > 0;
    }

    /** Returns the spectrum, as (real, imaginary) pairs. */
    public double[] spectrum(Fourier fourier) {
        double[] spectrum = new double[fourier.size()];
        for (int i = 0; i < samples.length; i++) {
            spectrum[Math.floorMod(i - origin, spectrum.length)] += samples[i];
        }
        fourier.forward(spectrum);
        return spectrum;
    }

    /** Returns a transform that is long enough to filter traces of this many samples. */
    public Fourier transform(int recorded) {
        return new Fourier(Fourier.fastLength(2.0 * Math.max(recorded, samples.length)));
    }

    double[] magnitudes(Fourier fourier) {
        double[] spectrum = spectrum(fourier);
        double[] magnitudes = new double[spectrum.length / 2];
        Arrays.setAll(magnitudes, k -> Math.hypot(spectrum[2 * k], spectrum[2 * k + 1]));
        return magnitudes;
    }

    /** Returns the largest gain. */
    double peak() {
        return Tensors.maxAbs(magnitudes(transform(FINE_SPECTRUM * samples.length)));
    }

    private double[] amplitudes(Fourier fourier) {
        double[] magnitudes = magnitudes(fourier);
        return Tensors.scaled(1 / (Tensors.maxAbs(magnitudes) + Double.MIN_NORMAL), magnitudes);
    }

    /** Returns the gains H / (H² + floor²), which undo the amplitude H wherever it is well above the floor. */
    public double[] inverse(Fourier fourier, double floor) {
        return Arrays.stream(amplitudes(fourier))
                .map(h -> h / (h * h + floor * floor))
                .toArray();
    }

    /** Returns Wiener's gains for some traces: the inverse, times the fraction of each frequency that is not noise. */
    public double[] inverse(Fourier fourier, Traces traces) {
        return Tensors.multiply(inverse(fourier, LEAST_FLOOR), signalShares(fourier, traces));
    }

    /** Returns the fraction of each frequency of a frame's pressure that is not noise. */
    static double[] signalShares(Fourier fourier, Measurement frame) {
        PowerSpectrum spectrum = PowerSpectrum.of(frame);
        double step = 2 * Math.PI / (fourier.size() * frame.time().step());
        return IntStream.range(0, fourier.size() / 2)
                .mapToDouble(k -> spectrum.signalShare(k * step))
                .toArray();
    }

    /** Returns whether this is the shape of a pulse, which passes the lowest frequencies best. */
    public boolean isPulse() {
        return isPresent() && amplitudes(transform(samples.length))[0] > PULSE_LIKE;
    }

    /** Estimates the fraction of the wave's norm that the amplitude of this response has removed from the traces. */
    public double loss(Traces traces) {
        Fourier fourier = transform(traces.time().samples());
        double[] gains = Arrays.stream(amplitudes(fourier))
                .map(h -> 1 / Math.max(FAINT, h))
                .toArray();
        double[] restored = filter(fourier, gains, traces.time().samples(), traces.values());
        double size = Tensors.norm(restored);
        Tensors.add(-1, traces.values(), restored);
        return size == 0 ? 0 : Tensors.norm(restored) / size;
    }

    /** Returns the amplitude as a filter of traces [sensor, time]. Having no phase, it is its own adjoint. */
    public LinearOperator amplitude(int recorded) {
        Fourier fourier = transform(recorded);
        double[] gains = amplitudes(fourier);
        UnaryOperator<double[]> filter = traces -> filter(fourier, gains, recorded, traces);
        return LinearOperator.of(filter, filter);
    }

    private static double[] filter(Fourier fourier, double[] gains, int recorded, double[] traces) {
        return fourier.filterRows(traces, recorded, gains);
    }
}
