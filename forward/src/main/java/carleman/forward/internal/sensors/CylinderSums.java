package carleman.forward.internal.sensors;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.numerics.internal.CancellablePool;
import carleman.numerics.internal.ColumnKernels;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;

/**
 * Sums a volume over spherical shells in two stages, for straight rays. All nodes of a column along z are equally far
 * from the axis through a sensor. Whole columns are therefore first summed over cylinders about that axis, with vector
 * instructions in single precision. Only the much smaller table of cylinders is then summed over the shells.
 */
final class CylinderSums implements ShellSums {
    /** The cylinders per half wavelength. Cubic interpolation between them errs by under 1 % at the shortest wave. */
    private static final int CYLINDERS = 4;

    /** The cylinders before the nearest column and after the farthest, for that interpolation. */
    private static final int OVERHANG = 2;

    /** Two stages are faster than one if there are at least this many columns for each cylinder. */
    private static final double LEAST_COLUMNS = 2;

    private static final int NODES_AT_ONCE = 768;

    /**
     * The adjoint sums this many groups of sensors separately. The number is fixed, so that the result does not depend
     * on the threads.
     */
    private static final int GROUPS = 8;

    private final ColumnKernels kernels = ColumnKernels.FASTEST;
    private final double[][] positions;
    private final ShellKernel shells;
    private final Box base;
    private final double[][] coordinates;
    private final int depth;
    private final int length;
    private final double spacing;

    /** A small group of cylinders, as one block of a grid in the radius and z. */
    private final GridBlocks few;

    private final int atOnce;

    CylinderSums(Grid pixels, double[][] positions, ShellKernel shells) {
        this.positions = positions;
        this.shells = shells;
        coordinates = pixels.coordinates();
        base = base(pixels);
        depth = pixels.points(2);
        length = kernels.padded(depth);
        spacing = spacing(shells);
        atOnce = Math.max(2, NODES_AT_ONCE / length);
        double low = coordinates[2][0];
        few = GridBlocks.whole(
                Grid.of(Box.of(0, (atOnce - 1) * spacing, low, low + (length - 1) * pixels.spacing(2)), atOnce, length),
                shells.perLength());
    }

    private static Box base(Grid pixels) {
        return new Box(pixels.box().axes().subList(0, 2));
    }

    private static double spacing(ShellKernel shells) {
        return Math.PI / shells.highest() / CYLINDERS;
    }

    /** Returns whether a grid is a volume that is summed faster in this way. */
    static boolean suits(Grid pixels, ShellKernel shells) {
        return pixels.dimension() == 3
                && (double) pixels.points(0) * pixels.points(1)
                        > LEAST_COLUMNS * 2 * base(pixels).halfDiagonal() / spacing(shells);
    }

    @Override
    public ObjIntConsumer<double[]> of(double[] heights) {
        double unit = Tensors.norm(heights) + Double.MIN_NORMAL;
        float[] columns = new float[heights.length / depth * length];
        for (int column = 0; column < heights.length / depth; column++) {
            for (int z = 0; z < depth; z++) {
                columns[column * length + z] = (float) (heights[column * depth + z] * (1 / unit));
            }
        }
        return (sums, sensor) -> {
            Cylinders cylinders = new Cylinders(positions[sensor]);
            cylinders.forColumns(
                    (row, weights, at) -> kernels.spread(length, row, weights, cylinders.table, columns, at));
            cylinders.forNodes((reach, at) -> reach.scatter(unit, cylinders.table, at, sums));
        };
    }

    @Override
    public double[] adjoint(double[][] sums) {
        double unit = Arrays.stream(sums).mapToDouble(Tensors::norm).max().orElseThrow() + Double.MIN_NORMAL;
        int count = coordinates[0].length * coordinates[1].length;
        float[][] groups = new float[GROUPS][];
        Arrays.parallelSetAll(groups, group -> {
            float[] columns = new float[count * length];
            for (int sensor = group; sensor < positions.length; sensor += GROUPS) {
                double[] own = sums[sensor];
                if (Tensors.maxAbs(own) == 0) {
                    continue;
                }
                CancellablePool.checkpoint();
                Cylinders cylinders = new Cylinders(positions[sensor]);
                cylinders.forNodes((reach, at) -> reach.gather(1 / unit, own, cylinders.table, at));
                cylinders.forColumns(
                        (row, weights, at) -> kernels.collect(length, row, weights, cylinders.table, columns, at));
            }
            return columns;
        });
        double[] heights = new double[count * depth];
        for (float[] columns : groups) {
            for (int column = 0; column < count; column++) {
                for (int z = 0; z < depth; z++) {
                    heights[column * depth + z] += unit * columns[column * length + z];
                }
            }
        }
        return heights;
    }

    /** Takes the first of a column's four cylinders, their weights, and where it starts. */
    @FunctionalInterface
    private interface ColumnAction {
        void accept(int row, float[] weights, int at);
    }

    /** The cylinders about one sensor. Those of a negative radius mirror the others, as the wave does. */
    private final class Cylinders {
        private final double[] sensor;
        private final double innermost;

        /** [cylinder, z] */
        private final float[] table;

        Cylinders(double[] sensor) {
            this.sensor = sensor;
            innermost = Points.nearest(base, sensor) - OVERHANG * spacing;
            int count = (int) ((Points.farthest(base, sensor) - innermost) / spacing) + OVERHANG + 2;
            table = new float[(count + atOnce - 1) / atOnce * atOnce * length];
        }

        void forColumns(ColumnAction action) {
            double[] y = coordinates[1];
            double[] radii = new double[y.length];
            float[] weights = new float[4];
            for (int line = 0; line < coordinates[0].length; line++) {
                double dx = coordinates[0][line] - sensor[0];
                for (int i = 0; i < y.length; i++) {
                    radii[i] =
                            (Math.sqrt(dx * dx + (y[i] - sensor[1]) * (y[i] - sensor[1])) - innermost) * (1 / spacing);
                }
                for (int i = 0; i < y.length; i++) {
                    action.accept(
                            ColumnKernels.weigh((float) radii[i], weights), weights, (line * y.length + i) * length);
                }
            }
        }

        /** Passes the delay table of each group of cylinders to an action, with the group's offset in the table. */
        void forNodes(ObjIntConsumer<DelayTable> action) {
            DelayTable reach = new DelayTable(few);
            GridBlocks.Block block = few.get(0);
            for (int first = 0; first < table.length / length; first += atOnce) {
                reach.from(new double[] {-(innermost + first * spacing), sensor[2]}, block);
                reach.locate(shells.start(), shells.count());
                action.accept(reach, first * length);
            }
        }
    }
}
