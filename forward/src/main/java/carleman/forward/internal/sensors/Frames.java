package carleman.forward.internal.sensors;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Measurement;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Operations on the values of a frame, whether it holds traces or Cauchy data. */
public final class Frames {
    private Frames() {}

    /** Returns the pressure as arrays [trace, time], without copying it. */
    public static List<double[]> pressure(Measurement frame) {
        return frame instanceof CauchyData data
                ? IntStream.range(0, data.sides()).mapToObj(data::dirichlet).toList()
                : List.of(frame.pressure().values());
    }

    /** Returns the largest magnitude of the pressure. */
    public static double peak(Measurement frame) {
        return pressure(frame).stream().mapToDouble(Tensors::maxAbs).max().orElseThrow();
    }

    /** Returns a frame times a factor: the frame itself for 1. */
    public static Measurement scaled(double factor, Measurement frame) {
        if (factor == 1) {
            return frame;
        }
        if (frame instanceof CauchyData data) {
            return mapped(data, data.time(), (side, part) -> Tensors.scaled(factor, part.apply(data, side)));
        }
        return Traces.of(
                frame.pressure().sensors(),
                frame.time(),
                Tensors.scaled(factor, frame.pressure().values()));
    }

    /** Reads f or g of a side. */
    public interface Part {
        double[] apply(CauchyData data, int side);
    }

    /** Returns Cauchy data on the same box, with f and g of each side computed by one rule. */
    public static CauchyData mapped(CauchyData data, TimeAxis time, BiFunction<Integer, Part, double[]> rule) {
        double[][] f = new double[data.sides()][];
        double[][] g = new double[data.sides()][];
        Arrays.setAll(f, side -> rule.apply(side, CauchyData::dirichlet));
        Arrays.setAll(g, side -> rule.apply(side, CauchyData::neumann));
        return CauchyData.of(data.sensors(), time, f, g);
    }

    /** Returns the first samples, as few as reach a time, or all if the record is shorter. */
    public static CauchyData until(CauchyData data, double end) {
        TimeAxis kept = data.time().until(end);
        return mapped(
                data,
                kept,
                (side, part) ->
                        Tensors.leading(part.apply(data, side), data.time().samples(), kept.samples()));
    }

    /** Returns the first samples of traces likewise. */
    public static Traces until(Traces traces, double end) {
        TimeAxis kept = traces.time().until(end);
        return Traces.of(
                traces.sensors(),
                kept,
                Tensors.leading(traces.values(), traces.time().samples(), kept.samples()));
    }

    /** Returns the traces minus predicted ones. */
    public static Traces less(Traces traces, double[] predicted) {
        return Traces.of(traces.sensors(), traces.time(), Tensors.sum(traces.values(), -1, predicted));
    }

    /** Throws unless the sensors and the domain are both 2-D or both 3-D. */
    public static void requireDimension(SensorLayout layout, Box domain) {
        if (layout.sensors().dimension() != domain.dimension()) {
            throw new IllegalArgumentException(
                    "the data are " + layout.sensors().dimension() + "-D, but the image is not");
        }
    }
}
