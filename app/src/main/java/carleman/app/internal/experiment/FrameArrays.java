package carleman.app.internal.experiment;

import carleman.forward.CauchyData;
import carleman.forward.Measurement;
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
            int[] shape = new int[data.sensors().dimension() + 1];
            Arrays.fill(shape, data.sensors().points(0));
            shape[0] = sides.length;
            shape[shape.length - 1] = data.time().samples();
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
        return frame instanceof Traces traces
                ? Optional.of(NdArray.stack(
                        SensorLayout.positions(traces.sensors()),
                        traces.sensors().count(),
                        traces.sensors().dimension()))
                : Optional.empty();
    }
}
