package carleman.forward.internal.sensors;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Measurement;
import carleman.forward.Traces;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The values of either kind of frame. */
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
            double[][] f = new double[data.sides()][];
            double[][] g = new double[data.sides()][];
            Arrays.setAll(f, side -> Tensors.scaled(factor, data.dirichlet(side)));
            Arrays.setAll(g, side -> Tensors.scaled(factor, data.neumann(side)));
            return CauchyData.of(data.sensors(), data.time(), f, g);
        }
        return Traces.of(
                frame.pressure().sensors(),
                frame.time(),
                Tensors.scaled(factor, frame.pressure().values()));
    }

    /** Throws unless the sensors and the domain are both 2-D or both 3-D. */
    public static void requireDimension(SensorLayout layout, Box domain) {
        if (layout.sensors().dimension() != domain.dimension()) {
            throw new IllegalArgumentException(
                    "the data are " + layout.sensors().dimension() + "-D, but the image is not");
        }
    }
}
