package carleman.io.internal.scan;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Dirichlet data on the sides of the domain as a plain array, with or without a second one of Neumann data. */
final class CauchyFormat implements ScanFormat {
    @Override
    public boolean recognises(ArrayFile file) {
        return ContentGuess.of(file)
                .map(survey -> survey.data().shape())
                .filter(shape -> (shape.length == 3 && shape[0] == 4)
                        || (shape.length == 4 && shape[0] == 6 && shape[1] == shape[2]))
                .isPresent();
    }

    @Override
    public List<String> roles() {
        return List.of("side", "point", "time");
    }

    @Override
    public StoredScan open(ScanRequest request) {
        Box box =
                request.domain().orElseThrow(() -> ScanPart.WHOLE.refuse("data on the sides of a box need that box."));
        int[] sides = request.sides().isEmpty()
                ? IntStream.range(0, 2 * box.dimension()).toArray()
                : request.sides().stream().mapToInt(Integer::intValue).toArray();
        FrameAxes f = axes(
                ScanPart.FILE.blame(request.inputs().get(0)::array), request.axes(), box.dimension(), sides.length);
        Grid sensors = ScanPart.FILE.blame(() -> Grid.of(box, f.extent("point")));
        TimeAxis time = request.time(f.extent("time"), Double.NaN);
        if (request.inputs().size() == 1) {
            return StoredScan.onGrid(
                    sensors,
                    Plane.of(box.dimension()),
                    f.order(),
                    frame -> Traces.of(
                            Sensors.onSides(sensors, sides),
                            time,
                            read(ScanPart.FILE, f, frame).values()),
                    List.of());
        }
        FrameAxes g = neumann(request, f);
        return StoredScan.onGrid(
                sensors,
                Plane.of(box.dimension()),
                f.order(),
                frame -> CauchyData.of(
                        sensors,
                        time,
                        bySide(read(ScanPart.FILE, f, frame), sides, box),
                        bySide(read(ScanPart.SECOND_FILE, g, frame), sides, box)),
                List.of());
    }

    /** Returns the second array of a request, with the axes of the first. */
    static FrameAxes neumann(ScanRequest request, FrameAxes f) {
        StoredArray neumann = ScanPart.SECOND_FILE.blame(request.inputs().get(1)::array);
        if (!Arrays.equals(neumann.shape(), f.array().shape())) {
            throw ScanPart.SECOND_FILE.refuse(neumann.label() + " has the shape " + NdArray.describe(neumann.shape())
                    + ", but the Dirichlet data have "
                    + NdArray.describe(f.array().shape()) + ". The two must be recorded at the same points and times.");
        }
        return new FrameAxes(neumann, f.roles());
    }

    private static FrameAxes axes(StoredArray array, List<String> named, int dimension, int sides) {
        List<String> whole =
                dimension == 2 ? List.of("side", "point", "time") : List.of("side", "point", "point", "time");
        // A single side needs no axis of its own.
        boolean bare = sides == 1 && (named.isEmpty() ? array.shape().length == dimension : !named.contains("side"));
        List<String> core = bare ? whole.subList(1, whole.size()) : whole;
        List<String> roles =
                new ArrayList<>(Collections.nCopies(Math.max(0, array.shape().length - core.size()), "frame"));
        roles.addAll(core);
        FrameAxes axes = named.isEmpty() ? new FrameAxes(array, roles) : FrameAxes.named(array, named, core);
        if (axes.roles().size() != array.shape().length
                || (!bare && axes.extent("side") != sides)
                || axes.extent("point") != array.shape()[axes.roles().lastIndexOf("point")]) {
            throw ScanPart.FILE.refuse(
                    array.label() + " has the shape " + NdArray.describe(array.shape()) + ", but a " + dimension
                            + "-D domain needs [" + sides + " sides, "
                            + String.join(", ", whole.subList(1, whole.size()))
                            + "], with equally many points on each axis. Check the domain, or name the axes or the sides."
                            + " Data on a circle or a sphere need their sensors.",
                    ScanPart.AXES,
                    ScanPart.SIDES,
                    ScanPart.SENSORS);
        }
        return axes;
    }

    private static NdArray read(ScanPart part, FrameAxes axes, int frame) {
        return part.blame(() -> axes.read(frame, "side", "point", "time")
                .requireFinite(axes.array().label()));
    }

    /** Returns an array for each side of the box: an empty one for a side that was not measured. */
    private static double[][] bySide(NdArray values, int[] sides, Box box) {
        double[][] all = new double[2 * box.dimension()][0];
        int length = values.values().length / sides.length;
        for (int i = 0; i < sides.length; i++) {
            all[sides[i]] = Arrays.copyOfRange(values.values(), i * length, (i + 1) * length);
        }
        return all;
    }
}
