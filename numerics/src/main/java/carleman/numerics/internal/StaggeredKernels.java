package carleman.numerics.internal;

import java.util.Arrays;

/** Steps of a wave on a staggered grid, with a split-field absorbing layer, for a run of cells along the last axis. */
public class StaggeredKernels {
    /** The fastest kernels that this virtual machine can run. */
    public static final StaggeredKernels FASTEST = KernelLoader.or(new StaggeredKernels(), StaggeredKernels.class);

    /**
     * The wave. The pressure is the sum of its parts.
     *
     * @param parts one for each axis, as the velocities are
     */
    public record Fields(float[] pressure, float[][] parts, float[][] velocities, int[] strides) {}

    /** For each axis and index, the factors of the old value and of the difference. */
    public record Damping(float[][] keep, float[][] gain) {}

    /**
     * Cells from {@code from} to {@code to} along the last axis, a number of whole vectors.
     *
     * @param line where index 0 of that axis lies in the fields
     * @param y the index along the middle axis, in 3-D
     */
    public record Run(int x, int y, int line, int from, int to) {
        int index(int axis, int last, int along) {
            return axis == last ? along : axis == 0 ? x : y;
        }
    }

    StaggeredKernels() {}

    /** Returns the length of the whole vectors that hold this many cells. */
    public int padded(int cells) {
        return cells;
    }

    /** u = keep u − gain (the next cell's p less this one's), along each axis. */
    public void accelerate(Fields fields, Damping damping, Run run) {
        float[] p = fields.pressure;
        for (int axis = 0, last = fields.strides.length - 1; axis <= last; axis++) {
            float[] u = fields.velocities[axis];
            for (int i = run.from, cell = run.line + i; i < run.to; i++, cell++) {
                int index = run.index(axis, last, i);
                u[cell] = damping.keep[axis][index] * u[cell]
                        - damping.gain[axis][index] * (p[cell + fields.strides[axis]] - p[cell]);
            }
        }
    }

    /** part = keep part − gain (this cell's u less the previous one's), along each axis, and p = Σ parts. */
    public void compress(Fields fields, Damping damping, Run run) {
        Arrays.fill(fields.pressure, run.line + run.from, run.line + run.to, 0);
        for (int axis = 0, last = fields.strides.length - 1; axis <= last; axis++) {
            float[] u = fields.velocities[axis];
            float[] part = fields.parts[axis];
            for (int i = run.from, cell = run.line + i; i < run.to; i++, cell++) {
                int index = run.index(axis, last, i);
                part[cell] = damping.keep[axis][index] * part[cell]
                        - damping.gain[axis][index] * (u[cell] - u[cell - fields.strides[axis]]);
                fields.pressure[cell] += part[cell];
            }
        }
    }
}
