package carleman.imaging.internal.channels;

import carleman.forward.Traces;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.traces.ArrivalTimes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * A linear baseline under each trace. It is estimated from the samples before the first arrival, and accepted only if
 * the rest of the record confirms it.
 *
 * @param levels the value at the first sample, for each channel
 * @param slopes the change from one sample to the next, for each channel
 */
public record Baseline(double[] levels, double[] slopes) {
    /**
     * A baseline below this fraction of the wave's norm is ignored. It does no harm, and may be an error of the
     * estimate.
     */
    public static final double NOTICEABLE = 0.03;

    /**
     * The fraction of the time before the first arrival that is used, since noise hides the onset, and the minimum
     * number of samples.
     */
    private static final double OF_SILENCE = 0.8;

    private static final int FEWEST_SAMPLES = 6;

    /** The fraction of the record that counts as its end. */
    private static final double END = 0.1;

    /**
     * A drift is confirmed if the slope before the first arrival and that of the whole record agree within this factor.
     * It is a chosen margin for the noise in the shorter estimate.
     */
    private static final double AGREEMENT = 1.6;

    /**
     * If the traces have no quiet start, their mean counts as an offset only if it holds more than this fraction of the
     * energy.
     */
    private static final double MOSTLY = 0.5;

    /**
     * The regression line through the start of a trace.
     *
     * @param middle the index at which the line equals {@code mean}
     */
    private record Start(int samples, double middle, double mean, double slope, double scatter) {
        static Start of(double[] traces, int from, int samples) {
            SimpleRegression line = new SimpleRegression();
            IntStream.range(0, samples).forEach(t -> line.addData(t, traces[from + t]));
            double middle = (samples - 1) / 2.0;
            return new Start(samples, middle, line.predict(middle), line.getSlope(), line.getMeanSquareError());
        }
    }

    /** Returns the baseline of traces, if they have one that matters. */
    public static Optional<Baseline> of(Traces traces) {
        int count = traces.sensors().count();
        int samples = traces.time().samples();
        double[] means = means(traces, 0);
        double meanEnergy = samples * Tensors.sumOfSquares(means);
        double energy = Tensors.sumOfSquares(traces.values());
        ArrivalTimes arrivals = new ArrivalTimes(traces);
        List<Start> starts = IntStream.range(0, count)
                .parallel()
                .mapToObj(s -> Start.of(traces.values(), s * samples, (int)
                        (OF_SILENCE * arrivals.silence(s) / traces.time().step())))
                .toList();
        int[] quiet = IntStream.range(0, count)
                .filter(s -> starts.get(s).samples >= FEWEST_SAMPLES)
                .toArray();
        if (2 * quiet.length < count) {
            return Optional.of(new Baseline(means, new double[count])).filter(any -> meanEnergy > MOSTLY * energy);
        }
        double[] ends = means(traces, (int) ((1 - END) * samples));
        double[] levels = new double[count];
        double[] slopes = new double[count];
        double along = 0;
        double steepness = 0;
        double doubt = 0;
        for (int s : quiet) {
            Start start = starts.get(s);
            // In 3-D both the mean of a wave and its final value are zero. In 2-D its tail makes both nonzero, but they
            // nearly cancel.
            slopes[s] = ((means[s] + ends[s]) / 2 - start.mean) / ((3 - END) / 4 * samples - start.middle);
            levels[s] = start.mean;
            along += Math.pow(start.samples, 3) * slopes[s] * start.slope;
            steepness += Math.pow(start.samples, 3) * slopes[s] * slopes[s];
            doubt += start.scatter / start.samples * samples;
        }
        boolean drifts = along > steepness / AGREEMENT && along < steepness * AGREEMENT;
        for (int s : quiet) {
            slopes[s] = drifts ? slopes[s] : 0;
            levels[s] -= slopes[s] * starts.get(s).middle;
        }
        Baseline found = new Baseline(completed(levels, quiet), completed(slopes, quiet));
        double size = 0;
        for (int s = 0; s < count; s++) {
            double middle = found.levels[s] + found.slopes[s] * (samples - 1) / 2;
            size += samples * (middle * middle + Math.pow(found.slopes[s], 2) * ((double) samples * samples - 1) / 12);
        }
        // The rest has at least the difference of the two norms.
        if (Math.sqrt(size) <= NOTICEABLE * (Math.sqrt(energy) - Math.sqrt(size))) {
            return Optional.empty();
        }
        Traces rest = found.removedFrom(traces);

        double[] restEnds = means(rest, (int) ((1 - END) * samples));
        boolean confirmed =
                Tensors.norm(Tensors.sum(means(rest, 0), 1, restEnds)) < Tensors.norm(Tensors.sum(means, 1, ends));
        return confirmed && size - 2 * doubt > NOTICEABLE * NOTICEABLE * Tensors.sumOfSquares(rest.values())
                ? Optional.of(found)
                : Optional.empty();
    }

    /** Returns the mean of each trace from an index on. */
    private static double[] means(Traces traces, int from) {
        int samples = traces.time().samples();
        return IntStream.range(0, traces.sensors().count())
                .mapToDouble(s -> Tensors.mean(traces.values(), s * samples + from, samples - from))
                .toArray();
    }

    /** Gives each channel without a quiet start the median value of the other channels. */
    private static double[] completed(double[] values, int[] quiet) {
        double usual =
                Tensors.median(Arrays.stream(quiet).mapToDouble(s -> values[s]).toArray());
        return IntStream.range(0, values.length)
                .mapToDouble(s -> Arrays.binarySearch(quiet, s) < 0 ? usual : values[s])
                .toArray();
    }

    public boolean drifts() {
        return Tensors.maxAbs(slopes) > 0;
    }

    public Traces removedFrom(Traces traces) {
        int samples = traces.time().samples();
        double[] values = traces.values().clone();
        for (int s = 0; s < levels.length; s++) {
            for (int t = 0; t < samples; t++) {
                values[s * samples + t] -= levels[s] + slopes[s] * t;
            }
        }
        return Traces.of(traces.sensors(), traces.time(), values);
    }
}
