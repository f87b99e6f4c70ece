package carleman.io.internal.scan;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.TimeAxis;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.FileErrors;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The input and the output file of k-Wave's C++ solver. Their datasets are (Nz, Ny, Nx). The medium and the mask are in
 * the input alone.
 */
final class KWaveRun {
    private static final String[] AXES = {"x", "y", "z"};
    private static final List<String> DRIVES =
            List.of("p_source_flag", "ux_source_flag", "uy_source_flag", "uz_source_flag", "transducer_source_flag");

    private final ArrayFile input;
    private final ArrayFile output;
    private final Grid grid;
    private final KWaveMask mask;

    KWaveRun(ArrayFile input, ArrayFile output) {
        this.input = input;
        this.output = output;
        if (!KWaveFormat.isInput(input)) {
            throw FileErrors.refuse(
                    input.path(),
                    "is not a k-Wave input file: it is an output, or has no sound speed c0. Check that input and output are not swapped");
        }
        String[] axes = Arrays.copyOf(AXES, number(input, "Nz") > 1 ? 3 : 2);
        grid = KWaveMask.grid(
                Arrays.stream(axes)
                        .mapToInt(axis -> (int) number(input, "N" + axis))
                        .toArray(),
                Arrays.stream(axes)
                        .mapToDouble(axis -> number(input, "d" + axis))
                        .toArray());
        mask = mask(input, grid);
        for (String name : List.of("Nx", "Ny", "Nz", "dx", "dt")) {
            if (output.find(name).isPresent() && number(input, name) != number(output, name)) {
                throw FileErrors.refuse(
                        output.path(), "is not the output of " + input.path() + ": the two differ in " + name);
            }
        }
        if (isDriven() && !isSet(input, "p0_source_flag")) {
            throw FileErrors.refuse(
                    input.path(),
                    "describes a driven source and no initial pressure p0, so there is no p0 to recover. Run k-Wave with source.p0");
        }
    }

    private static KWaveMask mask(ArrayFile input, Grid grid) {
        if (input.find("sensor_mask_index").isEmpty()) {
            double[] corners = input.get("sensor_mask_corners").read().values();
            // A 2-D run may leave out z, in which case its last axis is 4 long.
            int[] shape = input.get("sensor_mask_corners").shape();
            int each = shape[shape.length - 1] == 4 ? 4 : 6;
            return KWaveMask.ofCorners(
                    grid,
                    new NdArray(
                                    new int[] {corners.length / each, each},
                                    Arrays.copyOf(corners, corners.length / each * each))
                            .transposed());
        }
        int[] indices = Arrays.stream(input.get("sensor_mask_index").read().values())
                .mapToInt(index -> (int) index - 1)
                .toArray();
        if (Arrays.stream(indices).anyMatch(index -> index < 0 || index >= grid.size())) {
            throw FileErrors.refuse(input.path(), "has a sensor_mask_index outside its grid. The indices count from 1");
        }
        return new KWaveMask(grid, indices, 0);
    }

    private boolean isDriven() {
        return DRIVES.stream().anyMatch(flag -> isSet(input, flag));
    }

    /** Returns the pressure: (1, time, sensor), or for cuboids (time, sensor). */
    StoredArray pressure() {
        return recorded("p")
                .orElseThrow(
                        () -> FileErrors.refuse(output.path(), "holds no pressure traces p. Run k-Wave with --p_raw"));
    }

    /** For cuboids, a quantity is a group with a dataset for each, numbered from 1. */
    private Optional<StoredArray> recorded(String name) {
        return mask.cuboids() == 0
                ? output.find(name).filter(a -> a.shape().length == 3)
                : output.find(name + "/1")
                        .map(any -> KWaveMask.joined(
                                name,
                                IntStream.rangeClosed(1, mask.cuboids())
                                        .mapToObj(i -> output.get(name + "/" + i))
                                        .toList()));
    }

    /** @param slice whether the image of a 3-D run is to be the plane of its sensors, if they have one */
    TraceArray.Described described(boolean slice) {
        return new TraceArray.Described(
                mask.cuboids() == 0 ? List.of("frame", "time", "sensor") : List.of("time", "sensor"),
                mask.positions(),
                number(input, "dt"),
                new double[] {1, 1, 1},
                slice || dimension() == 2 ? 0 : 3);
    }

    /** A record may start late, but always runs to the last step that was computed. */
    double startTime() {
        double steps = output.find("t_index").isPresent() ? number(output, "t_index") : number(input, "Nt");
        return Math.max(0, steps - pressure().shape()[mask.cuboids() == 0 ? 1 : 0]) * number(input, "dt");
    }

    int dimension() {
        return grid.dimension();
    }

    boolean hasVelocity() {
        return IntStream.range(0, dimension())
                .allMatch(a -> recorded(velocity(a)).isPresent());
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
                    i -> -density[density.length == 1 ? 0 : mask.indices()[i / samples]]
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
        StoredArray array = recorded(name).orElseThrow();
        if (!Arrays.equals(array.shape(), pressure().shape())) {
            throw FileErrors.refuse(output.path(), "holds " + name + " and p in different shapes");
        }
        return array.read().requireFinite(array.label()).transposed().values();
    }

    KWaveMedium medium(Plane plane, Box between) {
        return new KWaveMedium(input, grid, plane, between);
    }

    KWaveLayer layer() {
        return new KWaveLayer(
                mask,
                IntStream.range(0, dimension())
                        .mapToObj(a -> "pml_" + AXES[a] + "_size")
                        .mapToInt(name -> input.find(name).isPresent() ? (int) number(input, name) : 0)
                        .toArray());
    }

    /** Says what the run had, besides its medium, that is not modelled. */
    List<String> warnings() {
        return Stream.of(
                        Optional.of("a source that varies in time").filter(any -> isDriven()),
                        Optional.of("axial symmetry").filter(any -> isSet(input, "axisymmetric_flag")),
                        Optional.of("a grid that is not uniform").filter(any -> isSet(input, "nonuniform_grid_flag")))
                .flatMap(Optional::stream)
                .map(effect -> "The k-Wave run had " + effect + ", which the reconstruction does not model.")
                .toList();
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
