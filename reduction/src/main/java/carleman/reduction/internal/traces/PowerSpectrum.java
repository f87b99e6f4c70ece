package carleman.reduction.internal.traces;

import carleman.forward.Measurement;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Taper;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The mean power spectrum of traces, with estimates of their noise level and bandwidth.
 *
 * <p>Each trace is mirrored at t = 0, since the wave is even in time, and faded out at its end, so that neither end
 * causes spectral leakage. Noise is assumed to be white, at the level of the highest frequencies.
 */
public final class PowerSpectrum {
    /** Noise is reported from this fraction of the norm on. A smooth source on a box then errs by about 4 %. */
    public static final double LOUD_NOISE = 0.25;

    /** At most about this many traces are averaged. More would not improve the estimate. */
    private static final int MOST_TRACES = 400;

    private static final int FEW_TRACES = 32;

    /**
     * About this fraction of the noise in a frequency reaches the image: the projection along the sides removes the
     * rest.
     */
    private static final double NOISE_PASSED = 0.5;

    /** The fraction of a trace after which it is faded out. */
    private static final double FADE_FROM = 0.65;

    /** The fraction of the Nyquist frequency above which there is taken to be only noise. */
    private static final double NOISE_FROM = 0.8;

    /** Averaged over this many frequencies on each side, noise alone stays below this multiple of its floor. */
    private static final int NEARBY = 4;

    private static final double CLEAR = 1.5;

    /** A pressure below this fraction of what the normal derivative implies says little about the wave. */
    private static final double FAINT = 0.1;

    private final double[] power;
    /** The energy below each frequency. */
    private final double[] energies;

    private final double step;
    private final double floor;

    /** The angular frequency up to which the noise extends. */
    private final double noiseBand;

    private PowerSpectrum(double[] power, double step, double floor, double noiseBand) {
        this.power = power;
        energies = new double[power.length + 1];
        for (int k = 0; k < power.length; k++) {
            energies[k + 1] = energies[k] + power[k];
        }
        this.step = step;
        this.floor = floor;
        this.noiseBand = noiseBand;
    }

    /**
     * Estimates the spectrum of arrays [trace, time].
     *
     * @param until how much of each trace to use
     */
    public static PowerSpectrum of(List<double[]> arrays, TimeAxis time, double until) {
        return of(arrays, time, until, MOST_TRACES);
    }

    /** Estimates it from about {@code most} of the traces. */
    static PowerSpectrum of(List<double[]> arrays, TimeAxis time, double until, int most) {
        int used = time.until(until).samples();
        Fourier fourier = new Fourier(Fourier.fastLength(2.0 * used));
        int length = fourier.size();
        double[] fade = new double[used];
        Arrays.setAll(fade, i -> Taper.step(i, used, FADE_FROM * used));
        long traces = arrays.stream().mapToLong(a -> a.length / time.samples()).sum();
        // An odd stride avoids sampling the same column of a 3-D face in every row.
        int stride = (int) (traces / most) | 1;
        double[] power = new double[length / 2];
        for (double[] part : arrays.parallelStream()
                .map(array -> power(array, time.samples(), stride, fade, fourier))
                .toList()) {
            Arrays.setAll(power, k -> power[k] + part[k]);
        }
        power[0] /= 2;
        double floor = Tensors.median(Arrays.copyOfRange(power, (int) (NOISE_FROM * power.length), power.length));
        return new PowerSpectrum(power, 2 * Math.PI / (length * time.step()), floor, Double.POSITIVE_INFINITY);
    }

    /**
     * An even trace has a real spectrum. Its central difference is odd, and has that spectrum times 2i sin ω. One
     * transform therefore takes two traces, the second as its difference.
     */
    private static double[] power(double[] traces, int samples, int stride, double[] fade, Fourier fourier) {
        int length = fourier.size();
        int rows = (traces.length / samples + stride - 1) / stride;
        int pairs = (rows + 1) / 2;
        // Each batch of traces has its own sums, so that the order of the additions does not depend on the threads.
        double[][] sums = new double[(pairs + Fourier.LINES - 1) / Fourier.LINES][length];
        fourier.forwardRows(
                pairs,
                (pair, mirrored, at) -> {
                    double[] first = faded(traces, 2 * pair * stride * samples, fade);
                    double[] second = faded(traces, (2 * pair + 1) * stride * samples, fade);
                    double sum = second[0];
                    mirrored[at] = first[0];
                    for (int i = 1; i <= fade.length && 2 * i < length; i++) {
                        double difference = second[i + 1] - second[i - 1];
                        mirrored[at + i] = first[i] + difference;
                        mirrored[at + length - i] = first[i] - difference;
                        sum += 2 * second[i];
                    }
                    sums[pair / Fourier.LINES][0] += sum * sum;
                },
                (pair, spectrum, at) -> {
                    double[] squares = sums[pair / Fourier.LINES];
                    for (int i = 0; i < length; i++) {
                        squares[i] += spectrum[at + i] * spectrum[at + i];
                    }
                });
        double[] squares = new double[length];
        Arrays.stream(sums).forEach(part -> Tensors.add(1, part, squares));
        double[] power = new double[length / 2];
        power[0] = squares[0];
        for (int k = 1; k < power.length; k++) {
            power[k] = squares[2 * k] + squares[2 * k + 1] / Math.pow(2 * Math.sin(2 * Math.PI * k / length), 2);
        }
        return power;
    }

    /** Returns a trace times the fade, followed by two zeros. A trace beyond the last one is zero. */
    private static double[] faded(double[] traces, int from, double[] fade) {
        double[] values = new double[fade.length + 2];
        for (int i = 0; i < fade.length && from < traces.length; i++) {
            values[i] = fade[i] * traces[from + i];
        }
        return values;
    }

    /**
     * Returns this spectrum with the noise level of the traces from which its data were computed. Filtering has removed
     * the high frequencies from which that level would be estimated.
     */
    public PowerSpectrum withNoiseOf(PowerSpectrum source, double band) {
        double level = source.share(source.noiseEnergy(band));
        return level <= noiseLevel()
                ? this
                : new PowerSpectrum(power, step, level * level * energy(band) / bins(band), band);
    }

    /** Returns this spectrum without the noise above an angular frequency. */
    public PowerSpectrum withNoiseUpTo(double band) {
        return new PowerSpectrum(power, step, floor, band);
    }

    /** Estimates the spectrum of a frame's pressure, up to a time. */
    public static PowerSpectrum of(Measurement frame, double until) {
        return of(Frames.pressure(frame), frame.time(), until);
    }

    /**
     * Estimates the spectrum of Cauchy data, up to a time. That is the spectrum of their pressure unless it {@linkplain
     * #isPressureFaint is faint}, and then that of their normal derivative, at the scale of a pressure.
     */
    public static PowerSpectrum ofCauchyData(Measurement data, double speed, double until) {
        if (!isPressureFaint(data, speed)) {
            return of(data, until);
        }
        List<double[]> neumann = Frames.neumann(data);
        double scale = Math.sqrt(carried(data, speed)
                / neumann.stream().mapToDouble(Tensors::sumOfSquares).sum());
        return of(neumann.stream().map(g -> Tensors.scaled(scale, g)).toList(), data.time(), until);
    }

    /** Returns whether the pressure is far weaker than the normal derivative implies, as it is at a soft wall. */
    public static boolean isPressureFaint(Measurement frame, double speed) {
        return Frames.hasNeumann(frame)
                && Frames.pressure(frame).stream()
                                .mapToDouble(Tensors::sumOfSquares)
                                .sum()
                        < FAINT * FAINT * carried(frame, speed);
    }

    /** Returns the energy of c ∫ g dt, which for an outgoing wave is about that of its pressure. */
    private static double carried(Measurement data, double speed) {
        int samples = data.time().samples();
        double energy = 0;
        for (double[] traces : Frames.neumann(data)) {
            for (int at = 0; at < traces.length; at += samples) {
                double integral = 0;
                for (int i = at; i < at + samples; i++) {
                    integral += traces[i];
                    energy += integral * integral;
                }
            }
        }
        return energy * Math.pow(speed * data.time().step(), 2);
    }

    /**
     * Estimates the spectrum from a few traces as they were recorded, at any scale and without the offset of each. That
     * locates its main part, but not the frequency where it meets the noise floor.
     */
    public static PowerSpectrum ofRecorded(Traces traces) {
        int samples = traces.time().samples();
        int count = traces.sensors().count();
        int stride = count / FEW_TRACES | 1;
        double[] values = traces.select(
                        IntStream.iterate(0, s -> s < count, s -> s + stride).toArray())
                .values();
        Tensors.scale(values, 0, values.length, Tensors.normaliser(Tensors.maxAbs(values)));
        for (int start = 0; start < values.length; start += samples) {
            Tensors.centre(values, start, samples);
        }
        return of(List.of(values), traces.time(), traces.time().duration());
    }

    /** Estimates the spectrum of a frame's pressure, over the whole record. */
    public static PowerSpectrum of(Measurement frame) {
        return of(frame, frame.time().duration());
    }

    /**
     * Returns the angular frequency above which the traces hold less than {@code tolerance} of their norm, or above
     * which noise outweighs the signal if that is lower.
     */
    public double bandwidth(double tolerance) {
        double allowed = tolerance * tolerance * energy(Double.POSITIVE_INFINITY);
        int best = power.length;
        double cost = 0;
        double least = 0;
        for (int k = power.length - 1; k > 0; k--) {
            cost += power[k] - (1 + NOISE_PASSED) * floor;
            least = Math.min(least, cost);
            if (cost <= least + allowed) {
                best = k;
            }
        }
        return best * step;
    }

    /** Returns the energy below an angular frequency, in units shared by spectra of equally shaped traces. */
    public double energy(double band) {
        return energies[bins(band)];
    }

    /** Returns the energy of the noise below an angular frequency. */
    public double noiseEnergy(double band) {
        return floor * bins(Math.min(band, noiseBand));
    }

    /** Returns the norm of the noise as a fraction of that of the traces. */
    public double noiseLevel() {
        return share(noiseEnergy(Double.POSITIVE_INFINITY));
    }

    /** Returns the norm of the signal above an angular frequency as a fraction of that of the traces. */
    public double signalAbove(double band) {
        double all = Double.POSITIVE_INFINITY;
        return share(energy(all) - energy(band) - noiseEnergy(all) + noiseEnergy(band));
    }

    /** Returns the norm of what a filter passes of the signal, as a fraction of that of the traces. */
    public double signalThrough(DoubleUnaryOperator gain) {
        return share(through(gain, k -> power[k] - floor));
    }

    /**
     * Returns the norm of the noise that a filter passes, relative to that of the traces. The gain is a function of the
     * angular frequency.
     */
    public double noiseThrough(DoubleUnaryOperator gain) {
        return share(through(gain, k -> floor));
    }

    private double through(DoubleUnaryOperator gain, IntToDoubleFunction density) {
        return IntStream.range(0, power.length)
                .mapToDouble(k -> density.applyAsDouble(k) * Math.pow(gain.applyAsDouble(k * step), 2))
                .sum();
    }

    /** Returns the fraction of the power near an angular frequency that exceeds the noise floor. */
    double signalShare(double frequency) {
        int middle = Math.min(power.length - 1, (int) (frequency / step));
        double mean = Arrays.stream(power, Math.max(0, middle - NEARBY), Math.min(power.length, middle + NEARBY + 1))
                .average()
                .orElseThrow();
        return mean <= CLEAR * floor ? 0 : 1 - CLEAR * floor / mean;
    }

    /** Converts an energy to a norm relative to that of the traces. */
    public double share(double energy) {
        return energy <= 0 ? 0 : Math.sqrt(energy / energy(Double.POSITIVE_INFINITY));
    }

    private int bins(double band) {
        return (int) Math.min(power.length, Math.ceil(band / step));
    }
}
