package carleman.io.internal.scan;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.forward.TimeAxis;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.FileErrors;
import carleman.io.internal.StoredArray;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The input and the output file of k-Wave's C++ solver. Their datasets are (Nz, Ny, Nx), and index i lies at (i −
 * ⌊N/2⌋) dx. The medium and the mask are in the input alone.
 */
final class KWaveRun {
    private static final String[] AXES = {"x", "y", "z"};

    private final ArrayFile input;
    private final ArrayFile output;
    private final Grid grid;
    private final int[] mask;

    KWaveRun(ArrayFile input, ArrayFile output) {
        this.input = input;
        this.output = output;
        if (input.find("sensor_mask_index").isEmpty()) {
            throw FileErrors.refuse(
                    input.path(),
                    input.find("sensor_mask_corners").isPresent()
                            ? "has a mask of cuboids, which is not supported. Run k-Wave with a binary sensor mask"
                            : "is not a k-Wave input file: it has no sensor_mask_index. Check that input and output are not swapped");
        }
        List<Interval> axes = new ArrayList<>();
        List<Integer> counts = new ArrayList<>();
        for (int a = 0; a < (number(input, "Nz") > 1 ? 3 : 2); a++) {
            int n = (int) number(input, "N" + AXES[a]);
            double spacing = number(input, "d" + AXES[a]);
            counts.add(n);
            axes.add(new Interval(-(n >> 1) * spacing, (n - 1 - (n >> 1)) * spacing));
        }
        grid = new Grid(new Box(axes), counts);
        mask = Arrays.stream(input.get("sensor_mask_index").read().values())
                .mapToInt(index -> (int) index - 1)
                .toArray();
        if (Arrays.stream(mask).anyMatch(index -> index < 0 || index >= grid.size())) {
            throw FileErrors.refuse(input.path(), "has a sensor_mask_index outside its grid. The indices count from 1");
        }
        for (String name : List.of("Nx", "Ny", "Nz", "dx", "dt")) {
            if (output.find(name).isPresent() && number(input, name) != number(output, name)) {
                throw FileErrors.refuse(
                        output.path(), "is not the output of " + input.path() + ": the two differ in " + name);
            }
        }
    }

    /** Returns the pressure, (1, time, sensor). */
    StoredArray pressure() {
        return output.find("p")
                .filter(a -> a.shape().length == 3)
                .orElseThrow(
                        () -> FileErrors.refuse(output.path(), "holds no pressure traces p. Run k-Wave with --p_raw"));
    }

    TraceArray.Described described() {
        double[][] coordinates = grid.coordinates();
        double[][] positions = Arrays.stream(mask)
                .mapToObj(this::indices)
                .map(indices -> IntStream.range(0, indices.length)
                        .mapToDouble(a -> coordinates[a][indices[a]])
                        .toArray())
                .toArray(double[][]::new);
        return new TraceArray.Described(
                List.of("frame", "time", "sensor"), positions, number(input, "dt"), new double[] {1, 1, 1});
    }

    /** A record may start late, but always runs to the last step that was computed. */
    double startTime() {
        double steps = output.find("t_index").isPresent() ? number(output, "t_index") : number(input, "Nt");
        return Math.max(0, steps - pressure().shape()[1]) * number(input, "dt");
    }

    int dimension() {
        return grid.dimension();
    }

    boolean hasVelocity() {
        return IntStream.range(0, dimension())
                .allMatch(a -> output.find(velocity(a)).isPresent());
    }

    private static String velocity(int axis) {
        return "u" + AXES[axis] + "_non_staggered";
    }

    /**
     * The velocity is recorded half a step early, so ∂p/∂x at step k is −ρ₀ (u[k+1] − u[k]) / dt. The last step has
     * none.
     */
    CauchyData cauchyData(BoxLayout layout, TimeAxis recorded) {
        int samples = recorded.samples() - 1;
        double[] density = input.get("rho0").read().values();
        double[] values = Tensors.leading(traces("p"), recorded.samples(), samples);
        double[][] dirichlet = layout.onSides(values, samples);
        double[][] neumann = new double[dirichlet.length][];
        for (int axis = 0; axis < grid.dimension(); axis++) {
            double[] u = traces(velocity(axis));
            Arrays.setAll(
                    values,
                    i -> -density[density.length == 1 ? 0 : mask[i / samples]]
                            * (u[i + i / samples + 1] - u[i + i / samples])
                            / recorded.step());
            double[][] slopes = layout.onSides(values, samples);
            neumann[2 * axis] =
                    Arrays.stream(slopes[2 * axis]).map(slope -> -slope).toArray();
            neumann[2 * axis + 1] = slopes[2 * axis + 1];
        }
        return CauchyData.of(layout.grid(), new TimeAxis((samples - 1) * recorded.step(), samples), dirichlet, neumann)
                .only(layout.sides().stream().mapToInt(Integer::intValue).toArray());
    }

    private double[] traces(String name) {
        StoredArray array = output.get(name);
        if (!Arrays.equals(array.shape(), output.get("p").shape())) {
            throw FileErrors.refuse(output.path(), "holds " + name + " and p in different shapes");
        }
        return array.read().requireFinite(array.label()).transposed().values();
    }

    KWaveMedium medium() {
        return new KWaveMedium(input, grid, aroundMask().box());
    }

    /** Returns the grid's own points between the sensors, or along an axis on which they do not spread, inside its
     * layer.
     */
    Grid aroundMask() {
        List<Interval> axes = new ArrayList<>();
        List<Integer> counts = new ArrayList<>();
        for (int a = 0; a < grid.dimension(); a++) {
            int axis = a;
            IntSummaryStatistics range =
                    Arrays.stream(mask).map(index -> indices(index)[axis]).summaryStatistics();
            String layer = "pml_" + AXES[a] + "_size";
            int margin = input.find(layer).isPresent() ? (int) number(input, layer) : 0;
            boolean spread = range.getMax() > range.getMin();
            int first = spread ? range.getMin() : margin;
            int last = spread ? range.getMax() : grid.points(a) - 1 - margin;
            axes.add(new Interval(grid.coordinates()[a][first], grid.coordinates()[a][last]));
            counts.add(last - first + 1);
        }
        return new Grid(new Box(axes), counts);
    }

    /** Says what the run had that is not modelled in an image of so many axes. */
    List<String> warnings(int axes) {
        List<String> warnings = new ArrayList<>(medium().warnings(axes));
        Map<String, String> effects = new TreeMap<>(Map.of(
                "p_source_flag",
                "a source that varies in time",
                "axisymmetric_flag",
                "axial symmetry",
                "nonuniform_grid_flag",
                "a grid that is not uniform"));
        effects.forEach((flag, effect) -> {
            if (isSet(input, flag)) {
                warnings.add("The k-Wave run had " + effect + ", which the reconstruction does not model.");
            }
        });
        return warnings;
    }

    private int[] indices(int index) {
        int[] indices = new int[grid.dimension()];
        int rest = index;
        for (int axis = 0; axis < indices.length; axis++) {
            indices[axis] = rest % grid.points(axis);
            rest /= grid.points(axis);
        }
        return indices;
    }

    /** Reads a scalar. Single precision is widened by its shortest decimal, so that 1e-4 stays 1e-4. */
    static double number(ArrayFile file, String name) {
        StoredArray array = file.get(name);
        double value = array.read().values()[0];
        return array.type().equals("float32") ? Double.parseDouble(Float.toString((float) value)) : value;
    }

    static boolean isSet(ArrayFile input, String flag) {
        return input.find(flag).isPresent() && number(input, flag) != 0;
    }
}
