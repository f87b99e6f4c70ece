package carleman.reduction.internal.traces;

import carleman.forward.TimeAxis;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Taper;
import carleman.numerics.internal.Tensors;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Takes the pressure at the sensors, from t = 0 on, to what an instrument records of it. It applies the effects that
 * {@link carleman.reduction.Conditioning} removes. Arrays are [sensor, time].
 */
public final class RecordingOperator implements LinearOperator {
    /** The wave goes on for twice this many samples beyond those that are needed, and fades out over the last half. */
    private static final int MARGIN = 32;

    /**
     * What an instrument does to the pressure.
     *
     * @param startTime the time of its first sample
     * @param responses none, one for all sensors, or one for each
     * @param low the lower edge of the sensors' band, in cycles
     * @param spreading 2πrc for waves that spread in 3-D from a thin object at a distance r, or else 0
     */
    public record Effects(
            double startTime, List<ImpulseResponse> responses, double low, double high, double spreading) {
        public static final Effects NONE = new Effects(0, List.of(), 0, Double.POSITIVE_INFINITY, 0);
    }

    private final TimeAxis wave;
    private final int samples;
    private final Fourier fourier;
    private final double[] fade;

    /** The complex gains of all sensors, or of each. */
    private final List<double[]> gains;

    public RecordingOperator(Effects effects, TimeAxis record, int sensors) {
        samples = record.samples();
        double shift = effects.startTime / record.step();
        List<ImpulseResponse> responses = effects.responses;
        int length =
                responses.stream().mapToInt(own -> own.samples().length).max().orElse(0);
        int lead = responses.stream().mapToInt(ImpulseResponse::origin).max().orElse(0);
        double needed = Math.max(0, Math.ceil(shift) + samples + lead) + 2 * MARGIN;
        // The padding keeps the response's tail, and any samples before t = 0, clear of the wave.
        double padded = 2 * needed + length + Math.max(0, -shift);
        Memory.require("The model of the record", 2, padded * sensors, "Check the unit of the start time");
        wave = new TimeAxis((needed - 1) * record.step(), (int) needed);
        fourier = new Fourier(Fourier.fastLength(padded));
        fade = IntStream.range(0, wave.samples())
                .mapToDouble(i -> Taper.step(i, needed, needed - MARGIN))
                .toArray();
        double peak =
                responses.stream().mapToDouble(ImpulseResponse::peak).average().orElse(1);
        gains = (responses.isEmpty() ? List.of(new ImpulseResponse(new double[] {1}, 0)) : responses)
                .stream()
                        .map(response -> {
                            TraceFilter filter = new TraceFilter(fourier, record.step(), effects.low, effects.high);
                            filter.convolve(response);
                            filter.multiply(omega -> new Complex(0, omega * effects.startTime).exp());
                            if (effects.spreading > 0) {
                                filter.multiply(omega -> new Complex(0, omega / effects.spreading).sqrt());
                            }
                            return Tensors.scaled(1 / peak, filter.factors());
                        })
                        .toList();
    }

    /** Returns the sampling of the pressure that this operator takes. */
    public TimeAxis wave() {
        return wave;
    }

    @Override
    public double[] apply(double[] pressure) {
        return filter(faded(pressure.clone()), wave.samples(), samples, false);
    }

    @Override
    public double[] adjoint(double[] recorded) {
        return faded(filter(recorded, samples, wave.samples(), true));
    }

    private double[] faded(double[] pressure) {
        for (int end = fade.length; end <= pressure.length; end += fade.length) {
            for (int i = 1; i <= MARGIN; i++) {
                pressure[end - i] *= fade[fade.length - i];
            }
        }
        return pressure;
    }

    private double[] filter(double[] traces, int from, int to, boolean isConjugate) {
        int sensors = traces.length / from;
        int sharing = sensors / gains.size();
        double[] result = new double[sensors * to];
        IntStream.range(0, gains.size()).parallel().forEach(group -> {
            double[] factors = gains.get(group).clone();
            for (int i = 1; isConjugate && i < factors.length; i += 2) {
                factors[i] = -factors[i];
            }
            int first = group * sharing;
            fourier.filterRows(
                    sharing,
                    (row, values, at) -> System.arraycopy(traces, (first + row) * from, values, at, from),
                    factors,
                    (row, values, at) -> System.arraycopy(values, at, result, (first + row) * to, to));
        });
        return result;
    }
}
