package carleman.app.internal.scan;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.app.internal.config.Setting;
import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Opens Dirichlet data on the sides of the domain, with or without Neumann data. */
final class CauchyReader {
    private CauchyReader() {}

    static void open(Configuration config, Recording recording) {
        Setting data = config.get("data");
        Box box = CommonSettings.domain(config);
        Setting dirichlet = data.get("dirichlet");
        Setting neumann = data.get("neumann");
        FrameAxes f = axes(dirichlet, data.get("axes"), box.dimension(), recording);
        Grid sensors = dirichlet.blame(() -> Grid.of(box, f.extent("point")));
        TimeAxis time = TraceReader.time(data, f.extent("time"), Double.NaN);
        recording.frames = dirichlet.blame(f::frames);
        recording.grid = Optional.of(sensors);
        if (!neumann.isPresent()) {
            recording.reader = frame -> new Measurement.Pressure(Traces.of(
                    Sensors.onBoundary(sensors), time, read(dirichlet, f, frame).values()));
            return;
        }
        for (String key : Conditioner.KEYS) {
            if (data.get(key).isPresent()
                    && !(key.equals("start_time") && data.get(key).number(Quantity.TIME) == 0)) {
                throw data.get(key)
                        .error(
                                "this applies to pressure traces, not to Cauchy data. Remove it, or remove data.neumann.");
            }
        }
        StoredArray stored = neumann.in(recording.open(neumann));
        if (!Arrays.equals(stored.shape(), f.array().shape())) {
            throw neumann.error(stored.label() + " has the shape " + NdArray.describe(stored.shape())
                    + ", but the Dirichlet data have "
                    + NdArray.describe(f.array().shape()) + ". The two must be recorded at the same points and times.");
        }
        FrameAxes g = new FrameAxes(stored, f.roles());
        recording.reader = frame -> new Measurement.Cauchy(CauchyData.of(
                sensors,
                time,
                read(dirichlet, f, frame).rows(),
                read(neumann, g, frame).rows()));
    }

    private static FrameAxes axes(Setting setting, Setting named, int dimension, Recording recording) {
        StoredArray array = setting.in(recording.open(setting));
        List<String> core =
                dimension == 2 ? List.of("side", "point", "time") : List.of("side", "point", "point", "time");
        List<String> roles =
                new ArrayList<>(Collections.nCopies(Math.max(0, array.shape().length - core.size()), "frame"));
        roles.addAll(core);
        FrameAxes axes = named.isPresent() ? FrameAxes.named(array, named, core) : new FrameAxes(array, roles);
        if (axes.roles().size() != array.shape().length
                || axes.extent("side") != 2 * dimension
                || axes.extent("point") != array.shape()[axes.roles().lastIndexOf("point")]) {
            throw setting.error(array.label() + " has the shape " + NdArray.describe(array.shape()) + ", but a "
                    + dimension
                    + "-D domain needs [" + 2 * dimension + " sides, " + String.join(", ", core.subList(1, core.size()))
                    + "], with equally many points on each axis. Check the domain, or name the axes in data.axes.");
        }
        return axes;
    }

    private static NdArray read(Setting setting, FrameAxes axes, int frame) {
        return setting.blame(() -> axes.read(frame, "side", "point", "time")
                .requireFinite(axes.array().label()));
    }
}
