package carleman.app.internal.experiment;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Measurement;
import carleman.forward.Sensors;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.io.internal.NdArray;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Lays out a frame as the arrays that the keys under {@code data} take. */
public record FrameArrays(Measurement frame) {
    /** Returns the pressure, or the Dirichlet and the Neumann data, by key. */
    public Map<String, NdArray> byKey() {
        Map<String, NdArray> arrays = new LinkedHashMap<>();
        if (frame instanceof CauchyData data) {
            int[] sides = data.measuredSides();
            int[] shape = onSides(data.sensors(), sides.length, data.time().samples());
            arrays.put(
                    "dirichlet",
                    NdArray.stack(Arrays.stream(sides).mapToObj(data::dirichlet).toArray(double[][]::new), shape));
            arrays.put(
                    "neumann",
                    NdArray.stack(Arrays.stream(sides).mapToObj(data::neumann).toArray(double[][]::new), shape));
            return arrays;
        }
        Traces traces = frame.pressure();
        int[] shape = {traces.sensors().count(), traces.time().samples()};
        arrays.put(Frames.hasNeumann(frame) ? "dirichlet" : "pressure", new NdArray(shape, traces.values()));
        if (Frames.hasNeumann(frame)) {
            arrays.put("neumann", new NdArray(shape, Frames.neumann(frame).get(0)));
        }
        return arrays;
    }

    /** Returns the positions [sensor, 2 or 3], unless the frame lies on the sides of a box. */
    public Optional<NdArray> positions() {
        return frame instanceof Traces traces ? Optional.of(positions(traces.sensors())) : Optional.empty();
    }

    /** Returns [sensor, 2 or 3]. */
    public static NdArray positions(Sensors sensors) {
        return NdArray.stack(SensorLayout.positions(sensors), sensors.count(), sensors.dimension());
    }

    /** Returns the shape [side, point, (point,) time] of data on some sides of a box. */
    static int[] onSides(Grid box, int sides, int samples) {
        int[] shape = new int[box.dimension() + 1];
        Arrays.fill(shape, box.points(0));
        shape[0] = sides;
        shape[box.dimension()] = samples;
        return shape;
    }
}
