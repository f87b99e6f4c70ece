package carleman.reduction.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.TimeAxis;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Spline;
import carleman.numerics.internal.StaggeredKernels;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Staggered finite differences for the wave in a shell around a box, closed by a split-field perfectly matched layer.
 */
final class ExteriorGrid {
    /** The number of cells between the box and the layer, which is the reach of the one-sided derivative. */
    private static final int GAP = 4;

    private static final int LAYER = 20;
    private static final int MARGIN = GAP + LAYER;

    /** The layer's attenuation there and back at normal incidence, in nepers. Grazing waves need it this high. */
    private static final double ATTENUATION = 24;

    /** The norm to which the data are scaled. */
    private static final double LOUDNESS = 1e18;

    /** Smaller grids are stepped on one thread, because the overhead of parallelism would exceed the gain. */
    private static final int LEAST_PARALLEL = 200_000;

    private static final double[] ONE_SIDED = {-25.0 / 12, 4, -3, 4.0 / 3, -0.25};

    private final Grid sensors;
    private final Grid fine;
    private final int refinement;
    private final double speed;
    private final int[] shape;
    private final int[] strides;
    private final StaggeredKernels kernels = StaggeredKernels.FASTEST;

    /** The shape, with the last axis in whole vectors. The cells beyond the shape stay at rest. */
    private final int[] stored;

    private final StaggeredKernels.Fields fields;

    /** The cells that are not inside the box, by their index along x. */
    private final StaggeredKernels.Run[][] runs;

    ExteriorGrid(Grid sensors, int refinement, double speed) {
        this.sensors = sensors;
        this.refinement = refinement;
        this.speed = speed;
        fine = Grid.of(
                sensors.box(),
                Arrays.stream(sensors.shape())
                        .map(n -> (n - 1) * refinement + 1)
                        .toArray());
        shape = Arrays.stream(fine.shape()).map(n -> n + 2 * MARGIN).toArray();
        stored = shape.clone();
        stored[shape.length - 1] = kernels.padded(shape[shape.length - 1]);
        strides = new int[shape.length];
        Arrays.setAll(strides, a -> Tensors.size(Arrays.copyOfRange(stored, a + 1, shape.length)));
        int size = Tensors.size(stored);
        fields = new StaggeredKernels.Fields(
                new float[size], new float[shape.length][size], new float[shape.length][size], strides);
        runs = IntStream.range(1, shape[0] - 1).mapToObj(this::runs).toArray(StaggeredKernels.Run[][]::new);
    }

    /**
     * Returns the runs of cells at one x. A run may extend into the box, where the Dirichlet condition isolates its
     * cells from the exterior.
     */
    private StaggeredKernels.Run[] runs(int x) {
        int last = shape.length - 1;
        int low = kernels.padded(MARGIN + 1);
        int high = stored[last] - kernels.padded(stored[last] - (shape[last] - 1 - MARGIN));
        List<StaggeredKernels.Run> own = new ArrayList<>();
        for (int y = last == 1 ? 0 : 1; y < (last == 1 ? 1 : shape[1] - 1); y++) {
            int line = x * strides[0] + y * strides[1];
            boolean split = low < high && isInside(0, x) && (last == 1 || isInside(1, y));
            if (split) {
                own.add(new StaggeredKernels.Run(x, y, line, 0, low));
            }
            own.add(new StaggeredKernels.Run(x, y, line, split ? high : 0, stored[last]));
        }
        return own.toArray(StaggeredKernels.Run[]::new);
    }

    static double cells(Grid sensors, int refinement) {
        return Arrays.stream(sensors.shape())
                .mapToDouble(n -> (n - 1.0) * refinement + 1 + 2 * MARGIN)
                .reduce(1, (a, b) -> a * b);
    }

    /** Returns the outward derivative at the sensors, [side][point, time]. The wave is stepped in single precision. */
    double[][] neumann(double[][] dirichlet, TimeAxis time, int substeps) {
        double dt = time.step() / substeps;
        int sides = dirichlet.length;
        int samples = time.samples();
        double unit = Arrays.stream(dirichlet).mapToDouble(Tensors::norm).sum() / LOUDNESS;
        Matrix[] refine = refiners();
        BoundaryInterpolator[] walls = new BoundaryInterpolator[sides];
        Arrays.parallelSetAll(
                walls, side -> new BoundaryInterpolator(refine, side, dirichlet[side], samples, substeps));
        int[][] driven =
                IntStream.range(0, sides).mapToObj(side -> cells(fine, side, 1)).toArray(int[][]::new);
        int[][] listeners = IntStream.range(0, sides)
                .mapToObj(side -> cells(sensors, side, refinement))
                .toArray(int[][]::new);
        StaggeredKernels.Damping atFaces = damping(0.5, dt);
        StaggeredKernels.Damping atCenters = damping(0, dt);
        double[][] neumann = new double[sides][];
        Arrays.setAll(neumann, side -> new double[dirichlet[side].length]);
        for (int step = 0; step <= (samples - 1) * substeps && unit > 0; step++) {
            for (int side = 0; side < sides; side++) {
                drive(driven[side], walls[side].at(step), 1 / unit);
            }
            for (int side = 0; side < sides && step % substeps == 0; side++) {
                listen(listeners[side], side, unit, neumann[side], step / substeps);
            }
            sweep(run -> kernels.accelerate(fields, atFaces, run));
            sweep(run -> kernels.compress(fields, atCenters, run));
        }
        return neumann;
    }

    /** Returns for each axis the matrix from the sensors to the fine grid. */
    private Matrix[] refiners() {
        Map<Integer, Matrix> byPoints = new HashMap<>();
        return Arrays.stream(sensors.shape())
                .mapToObj(count -> byPoints.computeIfAbsent(
                        count,
                        points -> refinement == 1
                                ? Matrix.of(points, points, (i, j) -> i == j ? 1 : 0)
                                : new Spline(points)
                                        .at(IntStream.rangeClosed(0, (points - 1) * refinement)
                                                .mapToDouble(i -> (double) i / refinement)
                                                .toArray())))
                .toArray(Matrix[]::new);
    }

    /**
     * Imposes the Dirichlet data. Adding 1, which is negligible at this scale, avoids slow subnormal numbers ahead of
     * the wave front.
     */
    private void drive(int[] cells, double[] values, double factor) {
        for (int i = 0; i < cells.length; i++) {
            fields.pressure()[cells[i]] = (float) (factor * values[i]) + 1;
        }
    }

    private void listen(int[] cells, int side, double unit, double[] neumann, int sample) {
        int outward = (side % 2 == 0 ? -1 : 1) * strides[side / 2];
        int samples = neumann.length / cells.length;
        double factor = unit / fine.spacing(side / 2);
        for (int point = 0; point < cells.length; point++) {
            double sum = 0;
            for (int i = 0; i < ONE_SIDED.length; i++) {
                sum += ONE_SIDED[i] * fields.pressure()[cells[point] + i * outward];
            }
            neumann[point * samples + sample] = factor * sum;
        }
    }

    /** Returns the cells of the points on one side of a grid that is {@code factor} times as coarse. */
    private int[] cells(Grid grid, int side, int factor) {
        int[] face = grid.shape();
        face[side / 2] = 1;
        return IntStream.range(0, Tensors.size(face))
                .map(point -> {
                    int[] indices = Tensors.indices(point, face);
                    indices[side / 2] = side % 2 * (grid.points(side / 2) - 1);
                    Arrays.setAll(indices, a -> MARGIN + factor * indices[a]);
                    return Tensors.flat(indices, stored);
                })
                .toArray();
    }

    /** Returns the factors at each index plus {@code shift}. */
    private StaggeredKernels.Damping damping(double shift, double dt) {
        float[][] keep = new float[shape.length][];
        float[][] gain = new float[shape.length][];
        for (int axis = 0; axis < shape.length; axis++) {
            double courant = speed * dt / fine.spacing(axis);
            keep[axis] = new float[stored[axis]];
            gain[axis] = new float[stored[axis]];
            for (int i = 1; i < shape[axis] - 1; i++) {
                double depth = Math.max(0, Math.max(LAYER - i - shift, i + shift - (shape[axis] - 1 - LAYER))) / LAYER;
                double half = Math.exp(-ATTENUATION * courant * depth * depth * depth / LAYER);
                keep[axis][i] = (float) (half * half);
                gain[axis][i] = (float) (half * courant);
            }
        }
        return new StaggeredKernels.Damping(keep, gain);
    }

    private void sweep(Consumer<StaggeredKernels.Run> step) {
        Stream<StaggeredKernels.Run[]> planes = Arrays.stream(runs);
        boolean large = shape.length == 3 || 4L * MARGIN * Math.max(shape[0], shape[1]) > LEAST_PARALLEL;
        (large ? planes.parallel() : planes).forEach(plane -> {
            for (StaggeredKernels.Run run : plane) {
                step.accept(run);
            }
        });
    }

    private boolean isInside(int axis, int index) {
        return index > MARGIN && index < shape[axis] - 1 - MARGIN;
    }
}
