package carleman.forward.internal.sensors;

import carleman.numerics.internal.Tensors;
import java.util.Arrays;

/** A smooth function of a sensor and a point, held on a coarse grid and read along the lines of a finer one. */
public final class RayTable {
    /** Zero everywhere. */
    public static final RayTable NONE = new RayTable(new float[0][], new double[0][], new int[0]);

    private final float[][] values;
    private final int[] shape;

    /** For each axis and pixel, the node before it and its share of the way to the next. */
    private final int[][] cells;

    private final double[][] shares;

    /**
     * @param values [sensor][node]
     * @param positions those of the pixels along each axis, in cells
     */
    RayTable(float[][] values, double[][] positions, int[] shape) {
        this.values = values;
        this.shape = shape;
        cells = new int[shape.length][];
        shares = new double[shape.length][];
        for (int a = 0; a < shape.length; a++) {
            int last = shape[a] - 2;
            cells[a] = Arrays.stream(positions[a])
                    .mapToInt(p -> Math.max(0, Math.min(last, (int) p)))
                    .toArray();
            shares[a] = Tensors.sum(
                    positions[a], -1, Arrays.stream(cells[a]).asDoubleStream().toArray());
        }
    }

    public boolean isPresent() {
        return values.length > 0;
    }

    /** Returns bounds on the values, which hold zero between them. */
    double[] range() {
        double[] range = new double[2];
        for (float[] ofSensor : values) {
            for (float value : ofSensor) {
                range[0] = value < range[0] ? value : range[0];
                range[1] = value > range[1] ? value : range[1];
            }
        }
        return range;
    }

    /** Returns a reader, which belongs to one thread. */
    public Reader reader() {
        return new Reader();
    }

    /** Reads lines of pixels. Neighbouring ones lie between the same lines of nodes, which it keeps refined. */
    public final class Reader {
        private final int last = shape.length - 1;
        private final long[] held = new long[isPresent() ? 1 << last : 0];
        private final double[][] refined = new double[held.length][isPresent() ? cells[last].length : 0];

        private final double[] weights = new double[held.length];

        private Reader() {
            Arrays.fill(held, -1);
        }

        /** Adds a multiple of the values along a line. The lines run along the last axis, and count in order. */
        public void addTo(int sensor, int line, double factor, double[] result) {
            for (int corner = 0; corner < held.length; corner++) {
                double weight = factor;
                int from = 0;
                int slot = 0;
                for (int a = 0; a < last; a++) {
                    int pixel = a == last - 1 ? line % cells[a].length : line / cells[last - 1].length;
                    int next = corner >> a & 1;
                    weight *= next == 1 ? shares[a][pixel] : 1 - shares[a][pixel];
                    from = (from + cells[a][pixel] + next) * shape[a + 1];
                    slot = 2 * slot + (cells[a][pixel] + next) % 2;
                }
                long key = (long) sensor << Integer.SIZE | from;
                if (held[slot] != key) {
                    held[slot] = key;
                    refine(values[sensor], from, refined[slot]);
                }
                weights[slot] = weight;
            }
            for (int slot = 0; slot < held.length; slot += 2) {
                add(weights[slot], refined[slot], weights[slot + 1], refined[slot + 1], result);
            }
        }

        private void add(double a, double[] x, double b, double[] y, double[] result) {
            for (int i = 0; i < result.length; i++) {
                result[i] += a * x[i] + b * y[i];
            }
        }

        private void refine(float[] nodes, int from, double[] result) {
            int[] cell = cells[last];
            double[] share = shares[last];
            for (int i = 0; i < result.length; i++) {
                float before = nodes[from + cell[i]];
                result[i] = before + share[i] * (nodes[from + cell[i] + 1] - before);
            }
        }
    }
}
