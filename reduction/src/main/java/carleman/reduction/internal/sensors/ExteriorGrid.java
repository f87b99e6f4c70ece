package carleman.reduction.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.TimeAxis;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Spline;
import carleman.numerics.internal.Stencil;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Staggered finite differences for the wave in a shell around a box, closed by a split-field perfectly matched layer.
 */
final class ExteriorGrid {
    /** The cells between the box and the layer: as many as the one-sided derivative reaches. */
    private static final int GAP = 4;

    private static final int LAYER = 20;
    private static final int MARGIN = GAP + LAYER;

    /** The layer's attenuation there and back at normal incidence, in nepers. Grazing waves need it this high. */
    private static final double ATTENUATION = 24;

    private static final double[] ONE_SIDED = {-25.0 / 12, 4, -3, 4.0 / 3, -0.25};

    private final Grid sensors;
    private final Grid fine;
    private final int refinement;
    private final double speed;
    private final int[] shape;
    private final int[] strides;
    private final double[] pressure;
    private final double[][] parts;
    private final double[][] velocity;
    private final Matrix[] refine;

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
        strides = new int[shape.length];
        Arrays.setAll(strides, a -> Tensors.size(Arrays.copyOfRange(shape, a + 1, shape.length)));
        pressure = new double[Tensors.size(shape)];
        parts = new double[shape.length][pressure.length];
        velocity = new double[shape.length][pressure.length];
        refine = new Matrix[shape.length];
        Arrays.setAll(
                refine,
                a -> new Spline(sensors.points(a))
                        .at(IntStream.range(0, fine.points(a))
                                .mapToDouble(i -> (double) i / refinement)
                                .toArray()));
    }

    static double cells(Grid sensors, int refinement) {
        return Arrays.stream(sensors.shape())
                .mapToDouble(n -> (n - 1.0) * refinement + 1 + 2 * MARGIN)
                .reduce(1, (a, b) -> a * b);
    }

    /** Returns the outward derivative at the sensors, [side][point, time]. */
    double[][] neumann(double[][] dirichlet, TimeAxis time, int substeps) {
        double dt = time.step() / substeps;
        int sides = dirichlet.length;
        int[][] walls =
                IntStream.range(0, sides).mapToObj(side -> cells(fine, side, 1)).toArray(int[][]::new);
        int[][] listeners = IntStream.range(0, sides)
                .mapToObj(side -> cells(sensors, side, refinement))
                .toArray(int[][]::new);
        double[][][] atFaces = damping(0.5, dt);
        double[][][] atCenters = damping(0, dt);
        double[][] neumann = new double[sides][];
        Arrays.setAll(neumann, side -> new double[dirichlet[side].length]);
        for (int step = 0; step <= (time.samples() - 1) * substeps; step++) {
            for (int side = 0; side < sides; side++) {
                double[] values = onWall(dirichlet[side], side, time.samples(), (double) step / substeps);
                for (int i = 0; i < values.length; i++) {
                    pressure[walls[side][i]] = values[i];
                }
            }
            for (int side = 0; side < sides && step % substeps == 0; side++) {
                int outward = (side % 2 == 0 ? -1 : 1) * strides[side / 2];
                for (int point = 0; point < listeners[side].length; point++) {
                    double sum = 0;
                    for (int i = 0; i < ONE_SIDED.length; i++) {
                        sum += ONE_SIDED[i] * pressure[listeners[side][point] + i * outward];
                    }
                    neumann[side][point * time.samples() + step / substeps] = sum / fine.spacing(side / 2);
                }
            }
            sweep(atFaces, true);
            sweep(atCenters, false);
        }
        return neumann;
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
                    return Tensors.flat(indices, shape);
                })
                .toArray();
    }

    /** Interpolates a side's data to a time, measured in samples, and to the fine grid. */
    private double[] onWall(double[] data, int side, int samples, double position) {
        Stencil stencil = Stencil.at(position);
        double[] values = new double[data.length / samples];
        for (int tap = 0; tap < stencil.weights().length; tap++) {
            // The wave is even in time. Past the end, an odd reflection keeps its value and its slope.
            int sample = Math.abs(stencil.first() + tap);
            int mirrored = Math.max(0, 2 * (samples - 1) - sample);
            for (int point = 0; point < values.length; point++) {
                int at = point * samples;
                values[point] += stencil.weights()[tap]
                        * (sample < samples ? data[at + sample] : 2 * data[at + samples - 1] - data[at + mirrored]);
            }
        }
        int inner = 1;
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            if (axis != side / 2) {
                values = refine[axis].along(values, inner);
                inner *= fine.points(axis);
            }
        }
        return values;
    }

    /** Returns, for each axis, the factors of the old value and of the difference at each index plus {@code shift}. */
    private double[][][] damping(double shift, double dt) {
        double[][][] factors = new double[shape.length][2][];
        for (int axis = 0; axis < shape.length; axis++) {
            double courant = speed * dt / fine.spacing(axis);
            factors[axis][0] = new double[shape[axis]];
            factors[axis][1] = new double[shape[axis]];
            for (int i = 0; i < shape[axis]; i++) {
                double depth = Math.max(0, Math.max(LAYER - i - shift, i + shift - (shape[axis] - 1 - LAYER))) / LAYER;
                double half = Math.exp(-ATTENUATION * courant * depth * depth * depth / LAYER);
                factors[axis][0][i] = half * half;
                factors[axis][1][i] = half * courant;
            }
        }
        return factors;
    }

    /** Updates the velocities, or the pressure, in every cell that is not inside the box. */
    private void sweep(double[][][] factors, boolean velocities) {
        int last = shape.length - 1;
        int length = shape[last];
        IntStream.range(1, shape[0] - 1).parallel().forEach(x -> {
            for (int y = last == 1 ? 0 : 1; y < (last == 1 ? 1 : shape[1] - 1); y++) {
                int line = x * strides[0] + (last == 1 ? 0 : y * strides[1]);
                if (isInside(0, x) && (last == 1 || isInside(1, y))) {
                    run(factors, velocities, x, y, line, 1, MARGIN + 1);
                    run(factors, velocities, x, y, line, length - MARGIN - 1, length - 1);
                } else {
                    run(factors, velocities, x, y, line, 1, length - 1);
                }
            }
        });
    }

    private boolean isInside(int axis, int index) {
        return index > MARGIN && index < shape[axis] - 1 - MARGIN;
    }

    private void run(double[][][] factors, boolean velocities, int x, int y, int line, int from, int to) {
        if (!velocities) {
            Arrays.fill(pressure, line + from, line + to, 0);
        }
        for (int axis = 0; axis < shape.length; axis++) {
            double[] keep = factors[axis][0];
            double[] gain = factors[axis][1];
            double[] u = velocity[axis];
            double[] part = parts[axis];
            int stride = strides[axis];
            for (int i = from; i < to; i++) {
                int index = stride == 1 ? i : axis == 0 ? x : y;
                int cell = line + i;
                if (velocities) {
                    u[cell] = keep[index] * u[cell] - gain[index] * (pressure[cell + stride] - pressure[cell]);
                } else {
                    part[cell] = keep[index] * part[cell] - gain[index] * (u[cell] - u[cell - stride]);
                    pressure[cell] += part[cell];
                }
            }
        }
    }
}
