package carleman.forward.internal.sensors;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Measurement;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Operations on the values of a frame, whether it holds traces or Cauchy data. */
public final class Frames {
    private Frames() {}

    /** Returns the pressure as arrays [trace, time], without copying it. */
    public static List<double[]> pressure(Measurement frame) {
        return frame instanceof CauchyData data
                ? IntStream.range(0, data.sides()).mapToObj(data::dirichlet).toList()
                : List.of(frame.pressure().values());
    }

    /** Returns the normal derivative likewise, or no arrays if it was not recorded. */
    public static List<double[]> neumann(Measurement frame) {
        return frame instanceof CauchyData data
                ? IntStream.range(0, data.sides()).mapToObj(data::neumann).toList()
                : ((Traces) frame).normalDerivative().stream().toList();
    }

    /** Returns whether a frame holds Cauchy data, on any shape. */
    public static boolean hasNeumann(Measurement frame) {
        return !neumann(frame).isEmpty();
    }

    /** Returns a frame at the sensors of another, from arrays like those of {@link #pressure} and {@link #neumann}. */
    public static Measurement like(Measurement frame, TimeAxis time, List<double[]> pressure, List<double[]> neumann) {
        if (frame instanceof CauchyData data) {
            return CauchyData.of(
                    data.sensors(), time, pressure.toArray(double[][]::new), neumann.toArray(double[][]::new));
        }
        Traces traces = Traces.of(frame.pressure().sensors(), time, pressure.get(0));
        return neumann.isEmpty() ? traces : traces.withNormalDerivative(neumann.get(0));
    }

    /** Returns a frame with one rule applied to each of its arrays, which gives them the sampling {@code time}. */
    public static Measurement map(Measurement frame, TimeAxis time, UnaryOperator<double[]> rule) {
        return zip(frame, frame, time, (values, same) -> rule.apply(values));
    }

    /** Returns a frame with one rule applied to each of its arrays and the matching one of another frame. */
    public static Measurement zip(Measurement frame, Measurement other, TimeAxis time, BinaryOperator<double[]> rule) {
        List<List<double[]>> own = List.of(pressure(frame), neumann(frame));
        List<List<double[]>> others = List.of(pressure(other), neumann(other));
        List<List<double[]>> result = List.of(new ArrayList<>(), new ArrayList<>());
        for (int i = 0; i < own.get(0).size(); i++) {
            for (int part = 0; part < own.size() && !own.get(part).isEmpty(); part++) {
                result.get(part)
                        .add(rule.apply(own.get(part).get(i), others.get(part).get(i)));
            }
        }
        return like(frame, time, result.get(0), result.get(1));
    }

    /** Returns the largest magnitude of the pressure. */
    public static double peak(Measurement frame) {
        return pressure(frame).stream().mapToDouble(Tensors::maxAbs).max().orElseThrow();
    }

    /** Returns a frame times a factor: the frame itself for 1. */
    public static Measurement scaled(double factor, Measurement frame) {
        return factor == 1 ? frame : map(frame, frame.time(), values -> Tensors.scaled(factor, values));
    }

    /** Returns the first samples, as few as reach a time, or all if the record is shorter. */
    public static CauchyData until(CauchyData data, double end) {
        TimeAxis kept = data.time().until(end);
        return (CauchyData)
                map(data, kept, values -> Tensors.leading(values, data.time().samples(), kept.samples()));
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

    /** Returns whether no trace of a frame changes in time. */
    public static boolean isConstant(Measurement frame) {
        int samples = frame.time().samples();
        return Stream.concat(pressure(frame).stream(), neumann(frame).stream())
                .allMatch(values ->
                        IntStream.range(0, values.length).allMatch(i -> values[i] == values[i - i % samples]));
    }
}
