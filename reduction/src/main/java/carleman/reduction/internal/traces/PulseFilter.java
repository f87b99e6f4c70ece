package carleman.reduction.internal.traces;

import carleman.forward.Measurement;
import carleman.forward.TimeAxis;
import carleman.forward.internal.sensors.Frames;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Applies an impulse response to a whole frame, or removes it. The pressure and its normal derivative get the same
 * filter, so Cauchy data remain those of one wave.
 */
public record PulseFilter(ImpulseResponse response) {
    /**
     * The default floor. A pulse has zeros in its spectrum, and Cauchy data end while the wave is still passing, so a
     * lower one makes that end ring through the record.
     */
    private static final double FLOOR = 0.03;

    /**
     * Returns the record to simulate for data of a given sampling. It is longer by the part of the response before time
     * zero.
     */
    public TimeAxis needed(TimeAxis time) {
        return response.origin() == 0
                ? time
                : new TimeAxis(time.duration() + response.origin() * time.step(), time.samples() + response.origin());
    }

    /** Convolves a frame of the {@link #needed} length with the response, whose largest gain is taken as 1. */
    public Measurement convolve(Measurement frame, TimeAxis time) {
        if (!response.isPresent()) {
            return frame;
        }
        int samples = frame.time().samples();
        double[] pulse = Tensors.scaled(1 / response.peak(), response.samples());
        return filter(frame, time, trace -> {
            double[] result = new double[samples + pulse.length];
            for (int i = 0; i < pulse.length; i++) {
                Kernels.FASTEST.add(samples, pulse[i], trace, 0, result, i);
            }
            return Arrays.copyOfRange(result, response.origin(), result.length);
        });
    }

    /**
     * Removes the phase of the response. The record is shortened by its delay.
     *
     * @param deconvolves whether its amplitude is removed too. Frequencies that hold only noise are left as they are,
     *     so that the noise level can still be estimated from them.
     * @param floor the regularisation of that division, as a fraction of the peak, or nothing for the default
     */
    public Measurement remove(Measurement frame, boolean deconvolves, OptionalDouble floor) {
        if (!response.isPresent()) {
            return frame;
        }
        TimeAxis time = frame.time();
        Fourier fourier = response.transform(time.samples());
        TraceFilter filter = new TraceFilter(fourier, time.step(), 0, Double.POSITIVE_INFINITY);
        filter.removePhase(response);
        if (deconvolves) {
            double[] shares = ImpulseResponse.signalShares(fourier, frame);
            double least = floor.orElse(FLOOR);
            double[] gains = Tensors.scaled(1 + least * least, response.inverse(fourier, least));
            Arrays.setAll(gains, k -> 1 + (gains[k] - 1) * shares[k]);
            filter.amplify(gains);
        }
        TimeAxis kept = time.until(time.duration() - Math.max(0, delay()) * time.step());
        return Frames.map(
                frame,
                kept,
                traces -> Tensors.leading(
                        filter.applyInPlace(traces.clone(), time.samples()), time.samples(), kept.samples()));
    }

    /** Returns the centre of the response's magnitude, in samples after time zero. */
    private double delay() {
        double[] sizes = Arrays.stream(response.samples()).map(Math::abs).toArray();
        return IntStream.range(0, sizes.length).mapToDouble(i -> i * sizes[i]).sum()
                        / Arrays.stream(sizes).sum()
                - response.origin();
    }

    private static Measurement filter(Measurement frame, TimeAxis kept, UnaryOperator<double[]> ofTrace) {
        int samples = frame.time().samples();
        return Frames.map(frame, kept, traces -> {
            double[] result = new double[traces.length / samples * kept.samples()];
            IntStream.range(0, traces.length / samples).parallel().forEach(row -> {
                double[] filtered = ofTrace.apply(Arrays.copyOfRange(traces, row * samples, (row + 1) * samples));
                System.arraycopy(filtered, 0, result, row * kept.samples(), kept.samples());
            });
            return result;
        });
    }
}
