package carleman.reduction.internal.traces;

import carleman.forward.Traces;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An impulse response for each channel. Every trace is filtered to their {@link #common} response, after which the scan
 * is treated like one with a single response.
 */
public record SensorResponses(List<ImpulseResponse> channels) {

    /** A channel's gain is limited where its amplitude falls below this fraction of the common one, to 5 at most. */
    private static final double FLOOR = 0.1;

    /** The amplitudes are sampled this many times more finely than their length requires, so that none wraps around. */
    private static final int PADDING = 4;

    /** Returns the response with the mean amplitude of all channels, and no phase. */
    public ImpulseResponse common() {
        Fourier fourier = channels.get(0).transform(PADDING * channels.get(0).samples().length);
        double[] mean = mean(fourier);
        double[] samples = new double[fourier.size()];
        // The alternating sign puts time zero in the middle.
        Arrays.setAll(samples, i -> i % 2 == 1 ? 0 : (i % 4 == 0 ? 1 : -1) * mean[i / 2]);
        fourier.inverse(samples);
        return new ImpulseResponse(samples, samples.length / 2);
    }

    private double[] mean(Fourier fourier) {
        double[] mean = new double[fourier.size() / 2];
        channels.forEach(channel -> Tensors.add(1.0 / channels.size(), channel.magnitudes(fourier), mean));
        return mean;
    }

    /**
     * Filters traces to the common response. The mean of each is kept, because it may be an offset of the converter.
     *
     * @param numbers the channel of each trace
     */
    public Traces equalise(Traces traces, int[] numbers) {
        int samples = traces.time().samples();
        Fourier fourier = channels.get(0).transform(samples);
        double[] common = mean(fourier);
        double[] values = new double[traces.values().length];
        IntStream.range(0, numbers.length).parallel().forEach(s -> {
            ImpulseResponse own = channels.get(numbers[s]);
            double[] gains = own.magnitudes(fourier);
            Arrays.setAll(gains, k -> {
                double ratio = gains[k] / (common[k] + Double.MIN_NORMAL);
                return (1 + FLOOR * FLOOR) * ratio / (ratio * ratio + FLOOR * FLOOR);
            });
            TraceFilter filter = new TraceFilter(fourier, traces.time().step(), 0, Double.POSITIVE_INFINITY);
            filter.removePhase(own);
            filter.amplify(gains);
            double[] trace = traces.trace(s);
            double mean = Tensors.mean(trace, 0, samples);
            Tensors.centre(trace, 0, samples);
            double[] filtered = filter.applyInPlace(trace, samples);
            for (int t = 0; t < samples; t++) {
                values[s * samples + t] = filtered[t] + mean;
            }
        });
        return Traces.of(traces.sensors(), traces.time(), values);
    }
}
