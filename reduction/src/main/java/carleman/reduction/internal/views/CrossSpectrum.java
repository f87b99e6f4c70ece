package carleman.reduction.internal.views;

import carleman.forward.Interval;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.LineSearch;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * The coherence of {@link OppositeViews} at each frequency, as a complex number whose argument is twice the phase error
 * of the sensors.
 *
 * <p>Frequencies are weighted by their coherence and not by their power, as in Knapp and Carter, "The generalized
 * correlation method for estimation of time delay". Strong long waves, whose phase a transducer turns most, then count
 * no more than weak short ones.
 */
public final class CrossSpectrum {

    /** Coherence is averaged over this many frequencies on each side, which is about eight independent ones in all. */
    private static final int NEARBY = 8;

    /** So averaged, the squared coherence of noise exceeds this multiple of its mean about once in a thousand. */
    private static final double ABOVE_NOISE = 2.5;

    /** Correlations are sampled in steps of this fraction of their shortest period, and refined by a parabola. */
    private static final double DELAY_STEP = 1 / 8.0;

    /** A peak of noise exceeds this many standard deviations in fewer than one of a million scans. */
    private static final double SIGNIFICANT = 5;

    /**
     * The phase is averaged over this fraction of the frequency, within which that of a transducer is nearly linear.
     */
    private static final double SMOOTHING = 0.15;

    /**
     * A maximum of the agreement.
     *
     * @param delay by how much the traces are late
     * @param height the agreement at that delay
     */
    public record Peak(double delay, double height) {}

    private final double step;
    private final float[][] real;
    private final float[][] imaginary;
    private final double[] norms;

    /** The coherence, as (real, imaginary) pairs. */
    private final double[] coherence;

    /** The weight of each frequency, which is 0 where the coherence does not exceed that of noise. */
    private final double[] weights;

    private final double total;
    private final double deviation;
    private final Fourier fourier;

    /**
     * @param step the spacing of the angular frequencies
     * @param real the real part of the product of the recorded and the predicted spectra, as [frequency][sensor]
     * @param norms the product of the norms of the two at each frequency
     */
    CrossSpectrum(double step, float[][] real, float[][] imaginary, double[] norms) {
        this.step = step;
        this.real = real;
        this.imaginary = imaginary;
        this.norms = norms;
        int count = norms.length;
        coherence = new double[2 * count];
        double[] variances = new double[count];
        for (int k = 0; k < count; k++) {
            for (int s = 0; s < real[k].length && norms[k] > 0; s++) {
                double x = real[k][s] / norms[k];
                double y = imaginary[k][s] / norms[k];
                coherence[2 * k] += x;
                coherence[2 * k + 1] += y;
                // Each chord appears twice in the sum.
                variances[k] += 2 * (x * x + y * y);
            }
        }
        weights = new double[count];
        double variance = 0;
        for (int k = 1; k < count; k++) {
            int from = Math.max(0, k - NEARBY);
            int length = Math.min(count, k + NEARBY + 1) - from;
            double square = Kernels.FASTEST.dot(2 * length, coherence, 2 * from, coherence, 2 * from) / length;
            weights[k] = Math.sqrt(Math.max(0, square - ABOVE_NOISE * Tensors.mean(variances, from, length)));
            // The record is padded to twice its length, so only every second frequency is independent.
            variance += 2 * weights[k] * weights[k] * variances[k];
        }
        deviation = Math.sqrt(variance);
        total = Arrays.stream(weights).sum() + Double.MIN_NORMAL;
        fourier = new Fourier(Fourier.fastestLength(count / DELAY_STEP));
    }

    /** Returns the width of the coherent band, in cycles per unit of time. */
    public double bandwidth() {
        return total * total / (Tensors.sumOfSquares(weights) + Double.MIN_NORMAL) * step / (2 * Math.PI);
    }

    /** Returns the lowest and the highest coherent frequency, in cycles. There must be some. */
    public Interval band() {
        IntSummaryStatistics coherent =
                IntStream.range(0, weights.length).filter(k -> weights[k] > 0).summaryStatistics();
        return new Interval(coherent.getMin() * step / (2 * Math.PI), (coherent.getMax() + 1) * step / (2 * Math.PI));
    }

    /** Returns the weighted mean of a function of the angular frequency over the coherent band. */
    public double mean(DoubleUnaryOperator function) {
        return IntStream.range(0, weights.length)
                        .mapToDouble(k -> weights[k] * function.applyAsDouble(k * step))
                        .sum()
                / total;
    }

    /** Returns the standard deviation that noise causes in an agreement. */
    public double noise() {
        return deviation / total;
    }

    /** Returns whether a peak is too high to come from noise. */
    public boolean isSignificant(Peak peak) {
        return peak.height > SIGNIFICANT * noise();
    }

    /** Returns the agreement at a peak times the coherent band. Unlike a height, it can be compared between spectra. */
    public double strength(Peak peak) {
        return peak.height * total;
    }

    /**
     * Returns the agreement of opposite views after the phase φ(ω) is removed from the traces. It is the correlation of
     * the images from opposite sides, after whitening.
     */
    public double agreement(DoubleUnaryOperator phase) {
        return mean(frequency -> {
            int k = (int) Math.round(frequency / step);
            double angle = 2 * phase.applyAsDouble(frequency);
            return coherence[2 * k] * Math.cos(angle) + coherence[2 * k + 1] * Math.sin(angle);
        });
    }

    /** Returns the delay with the best agreement, if the sensors have a known phase φ(ω) as well. */
    public Peak bestDelay(DoubleUnaryOperator phase) {
        return peak(
                turned(frequency -> -2 * phase.applyAsDouble(frequency)),
                false,
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY);
    }

    /** Returns the group delay: the delay with the best agreement under any constant phase. */
    public Peak groupDelay() {
        return groupDelay(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** Returns the best group delay between two bounds. */
    public Peak groupDelay(double low, double high) {
        return peak(turned(frequency -> 0), true, low, high);
    }

    /** Returns the weighted coherence times exp(i angle(ω)), as (real, imaginary) pairs. */
    private double[] turned(DoubleUnaryOperator angle) {
        double[] values = new double[coherence.length];
        for (int k = 0; k < weights.length; k++) {
            double turn = weights[k] > 0 ? angle.applyAsDouble(k * step) : 0;
            double cos = weights[k] / total * Math.cos(turn);
            double sin = weights[k] / total * Math.sin(turn);
            values[2 * k] = coherence[2 * k] * cos - coherence[2 * k + 1] * sin;
            values[2 * k + 1] = coherence[2 * k] * sin + coherence[2 * k + 1] * cos;
        }
        return values;
    }

    /** Returns the sum of values times exp(iωt) over one period of t, and with {@code envelope} its magnitude. */
    private double[] correlation(double[] values, boolean envelope) {
        double[] inPhase = Arrays.copyOf(Tensors.scaled(fourier.size() / 2.0, values), fourier.size());
        double[] quadrature = new double[inPhase.length];
        Arrays.setAll(quadrature, i -> i % 2 == 0 ? -inPhase[i + 1] : inPhase[i - 1]);
        fourier.inverse(inPhase);
        if (envelope) {
            fourier.inverse(quadrature);
            Arrays.setAll(inPhase, i -> Math.sqrt(inPhase[i] * inPhase[i] + quadrature[i] * quadrature[i]));
        }
        return inPhase;
    }

    private Peak peak(double[] values, boolean envelope, double low, double high) {
        double delay = bestDelay(correlation(values, envelope), 0, low, high);
        Complex sum = sum(values, delay);
        return new Peak(delay, envelope ? sum.abs() : sum.getReal());
    }

    /** Returns where a correlation, which starts at an index, is greatest between two delays. */
    private double bestDelay(double[] heights, int start, double low, double high) {
        int size = fourier.size();
        // A delay of the traces shifts their correlation twice as far.
        double spacing = Math.PI / (size * step);
        int best = (int) Math.max(-size / 2.0, Math.ceil(low / spacing));
        IntToDoubleFunction at = i -> heights[start + Math.floorMod(i, size)];
        double greatest = at.applyAsDouble(best);
        for (int i = best; i < size / 2 && i * spacing <= high; i++) {
            if (at.applyAsDouble(i) > greatest) {
                best = i;
                greatest = at.applyAsDouble(i);
            }
        }
        return spacing
                * (best + LineSearch.vertexOffset(-at.applyAsDouble(best - 1), -greatest, -at.applyAsDouble(best + 1)));
    }

    /** Returns the sum of values times exp(2iω delay), by Horner's rule. */
    private Complex sum(double[] values, double delay) {
        double cos = Math.cos(2 * step * delay);
        double sin = Math.sin(2 * step * delay);
        double x = 0;
        double y = 0;
        for (int k = values.length - 2; k >= 0; k -= 2) {
            double next = x * cos - y * sin + values[k];
            y = x * sin + y * cos + values[k + 1];
            x = next;
        }
        return new Complex(x, y);
    }

    /**
     * Returns the phase φ(ω) of the sensors without their group delay, as a smooth function. It is known only up to a
     * multiple of π, and keeps its last value beyond the coherent band.
     */
    public DoubleUnaryOperator phase(double groupDelay) {
        double[] values = turned(frequency -> 2 * frequency * groupDelay);
        int last = IntStream.range(0, weights.length)
                .filter(k -> weights[k] > 0)
                .max()
                .orElse(0);
        double[] phases = new double[last + 1];
        for (int k = 0; k <= last; k++) {
            double width = Math.max(2, SMOOTHING * k);
            double sumX = 0;
            double sumY = 0;
            for (int j = (int) Math.max(0, k - 3 * width); j <= Math.min(last, k + 3 * width); j++) {
                double window = Math.exp(-(j - k) * (j - k) / (2 * width * width));
                sumX += window * values[2 * j];
                sumY += window * values[2 * j + 1];
            }
            double before = k == 0 ? 0 : phases[k - 1];
            phases[k] = sumX == 0 && sumY == 0
                    ? before
                    : before + Math.IEEEremainder(Math.atan2(sumY, sumX) / 2 - before, Math.PI);
        }
        DoubleUnaryOperator phase = frequency -> {
            double at = Math.min(last, frequency / step);
            return phases[(int) at] + (at % 1) * (phases[Math.min(last, (int) at + 1)] - phases[(int) at]);
        };
        double turns = Math.rint(mean(phase) / Math.PI);
        return frequency -> phase.applyAsDouble(frequency) - turns * Math.PI;
    }

    /**
     * How well one sensor agrees with its prediction. The agreements of all sensors add up to the {@link #agreement}.
     *
     * @param best its own best delay, with the agreement there
     */
    public record OfSensor(double agreement, Peak best) {}

    /** Compares each sensor with its prediction after a common phase is removed, at delays of up to {@code range}. */
    public List<OfSensor> ofSensors(DoubleUnaryOperator phase, double range) {

        double[] cos = new double[weights.length];
        double[] sin = new double[weights.length];
        for (int k = 0; k < weights.length; k++) {
            double size = norms[k] > 0 ? weights[k] / norms[k] / total : 0;
            cos[k] = size * Math.cos(2 * phase.applyAsDouble(k * step));
            sin[k] = size * Math.sin(2 * phase.applyAsDouble(k * step));
        }
        IntFunction<double[]> ofSensor = s -> {
            double[] values = new double[coherence.length];
            for (int k = 0; k < weights.length; k++) {
                values[2 * k] = real[k][s] * cos[k] + imaginary[k][s] * sin[k];
                values[2 * k + 1] = imaginary[k][s] * cos[k] - real[k][s] * sin[k];
            }
            return values;
        };
        double[][] spectra =
                IntStream.range(0, real[0].length).parallel().mapToObj(ofSensor).toArray(double[][]::new);
        OfSensor[] sensors = new OfSensor[spectra.length];
        fourier.inverseRows(
                spectra.length,
                (s, spectrum, at) -> System.arraycopy(spectra[s], 0, spectrum, at, coherence.length),
                (s, heights, at) -> {
                    // The delay of one sensor shifts the correlation only half as far as a common delay does.
                    double delay = bestDelay(heights, at, -range / 2, range / 2);
                    sensors[s] = new OfSensor(
                            sum(spectra[s], 0).getReal(),
                            new Peak(2 * delay, sum(spectra[s], delay).getReal()));
                });
        return List.of(sensors);
    }
}
