package carleman.io.internal.scan;

import carleman.io.internal.StoredArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Infers which axis of an array counts the sensors and which is time. */
final class AxisInference {
    /** The start of the time axis must be this many times quieter than the start of the other axis. */
    private static final double CONTRAST = 30;

    /** Shorter axes are not taken for sensors of unknown number, or for time. */
    private static final int FEWEST_SENSORS = 8;

    private static final int FEWEST_SAMPLES = 16;

    private AxisInference() {}

    /**
     * Returns the roles, or nothing where they are in doubt.
     *
     * @param sensors their number, if it is known
     * @param timeAxis the axis along which the file's times run, if it has any
     */
    static Optional<FrameAxes> of(StoredArray array, OptionalInt sensors, OptionalInt timeAxis) {
        int[] shape = array.shape();
        int[] axes = array.longAxes();
        // Frames come before sensors and time, as NumPy stores them, or after both, as MATLAB does.
        List<FrameAxes> candidates = new ArrayList<>();
        for (int start : axes.length < 2
                ? new int[0]
                : IntStream.of(0, axes.length - 2).distinct().toArray()) {
            for (int swap = 0; swap < 2; swap++) {
                int sensor = axes[start + swap];
                int time = axes[start + 1 - swap];
                if (sensors.orElse(shape[sensor]) == shape[sensor]
                        && shape[sensor] >= (sensors.isPresent() ? 1 : FEWEST_SENSORS)
                        && timeAxis.orElse(time) == time
                        && shape[time] >= FEWEST_SAMPLES) {
                    candidates.add(new FrameAxes(
                            array,
                            IntStream.range(0, shape.length)
                                    .mapToObj(a -> a == sensor ? "sensor" : a == time ? "time" : "frame")
                                    .toList()));
                }
            }
        }
        if (candidates.size() == 2
                && candidates.get(0).roles().indexOf("time")
                        == candidates.get(1).roles().indexOf("sensor")
                && candidates.get(1).roles().indexOf("time")
                        == candidates.get(0).roles().indexOf("sensor")) {
            double first = loudnessAtStart(candidates.get(0));
            double second = loudnessAtStart(candidates.get(1));
            if (Math.max(first, second) > CONTRAST * Math.min(first, second)) {
                return Optional.of(candidates.get(first < second ? 0 : 1));
            }
        }
        return candidates.size() == 1 ? Optional.of(candidates.get(0)) : Optional.empty();
    }

    /**
     * Measures the amplitude at the start of the supposed time axis. No wave has arrived at t = 0, whereas the first
     * sensor records a full signal. Samples that are equal at all sensors are skipped, because a dead first sensor is
     * silent too. Values that are not finite are ignored here, and refused when their frame is read.
     */
    private static double loudnessAtStart(FrameAxes axes) {
        for (double[] row : axes.read(0, "time", "sensor").rows()) {
            double[] sample = Arrays.stream(row).filter(Double::isFinite).toArray();
            if (Arrays.stream(sample).anyMatch(v -> v != sample[0])) {
                double mean = Arrays.stream(sample).average().orElseThrow();
                return Math.sqrt(Arrays.stream(sample)
                        .map(v -> (v - mean) * (v - mean))
                        .average()
                        .orElseThrow());
            }
        }
        return Double.NaN;
    }
}
