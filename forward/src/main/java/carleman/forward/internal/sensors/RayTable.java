package carleman.forward.internal.sensors;

import carleman.numerics.internal.Tensors;
import java.util.Arrays;

/** A smooth function of a sensor and a point, held on a coarse grid and read on the blocks of a finer one. */
public final class RayTable {
    /** Zero everywhere. */
    public static final RayTable NONE = new RayTable(new float[0][], new double[0][], new int[0]);

    private final float[][] values;
    private final int[] shape;

    /** For each axis and pixel, the node before it and its fraction of the way to the next. */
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

    /** Returns a reader for a block of the pixels. */
    public Reader reader(GridBlocks blocks, GridBlocks.Block block) {
        return new Reader(blocks, block);
    }

    /** Reads a block, line by line along the last axis. Threads may share it. */
    public final class Reader {
        private final int last = shape.length - 1;

        /** For each line, where the lines of nodes around it start, and their weights. */
        private final int[][] starts;

        private final float[][] weights;

        /** For each pixel of a line, the node before it, counted from the first pixel's, and its share. */
        private final int[] before;

        private final float[] along;

        private Reader(GridBlocks blocks, GridBlocks.Block block) {
            int length = isPresent() ? blocks.extent(last) : 0;
            starts = new int[isPresent() ? blocks.size() / length : 0][isPresent() ? 1 << last : 0];
            weights = new float[starts.length][isPresent() ? 1 << last : 0];
            before = new int[length];
            along = new float[length];
            for (int i = 0; i < length; i++) {
                before[i] = cells[last][block.index(last, i)] - cells[last][block.index(last, 0)];
                along[i] = (float) shares[last][block.index(last, i)];
            }
            for (int line = 0; line < starts.length; line++) {
                for (int corner = 0; corner < starts[line].length; corner++) {
                    double weight = 1;
                    int from = 0;
                    for (int a = 0; a < last; a++) {
                        int pixel = block.index(
                                a, a == last - 1 ? line % blocks.extent(a) : line / blocks.extent(last - 1));
                        int next = corner >> a & 1;
                        weight *= next == 1 ? shares[a][pixel] : 1 - shares[a][pixel];
                        from = (from + cells[a][pixel] + next) * shape[a + 1];
                    }
                    starts[line][corner] = from + cells[last][block.index(last, 0)];
                    weights[line][corner] = (float) weight;
                }
            }
        }

        boolean isEmpty() {
            return !isPresent();
        }

        /** Adds a multiple of a sensor's values. */
        void addTo(int sensor, double factor, float[] result) {
            if (!isPresent()) {
                return;
            }
            float[] nodes = values[sensor];
            float[] blended = new float[before[before.length - 1] + 2];
            for (int line = 0; line < starts.length; line++) {
                Arrays.fill(blended, 0);
                for (int corner = 0; corner < starts[line].length; corner += 2) {
                    float low = (float) factor * weights[line][corner];
                    float high = (float) factor * weights[line][corner + 1];
                    int lowAt = starts[line][corner];
                    int highAt = starts[line][corner + 1];
                    for (int i = 0; i < blended.length; i++) {
                        blended[i] += low * nodes[lowAt + i] + high * nodes[highAt + i];
                    }
                }
                for (int i = 0, at = line * along.length; i < along.length; i++) {
                    float start = blended[before[i]];
                    result[at + i] += start + along[i] * (blended[before[i] + 1] - start);
                }
            }
        }
    }
}
