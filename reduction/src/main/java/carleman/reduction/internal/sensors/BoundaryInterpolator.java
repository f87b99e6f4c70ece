package carleman.reduction.internal.sensors;

import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.SincStencil;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The pressure on one side of a box, interpolated to a finer grid and to shorter steps. */
final class BoundaryInterpolator {
    private final int samples;

    /** [sample, fine point] */
    private final double[] refined;

    private final SincStencil[] phases;
    private final double[] values;

    /**
     * @param refine for each axis, [fine point, sensor]
     * @param data [sensor, sample]
     */
    BoundaryInterpolator(Matrix[] refine, int side, double[] data, int samples, int substeps) {
        this.samples = samples;
        double[] result =
                new Matrix(data.length / samples, samples, data).transposed().values();
        int inner = 1;
        for (int axis = refine.length - 1; axis >= 0; axis--) {
            if (axis != side / 2) {
                result = refine[axis].rows() == refine[axis].columns() ? result : refine[axis].along(result, inner);
                inner *= refine[axis].rows();
            }
        }
        refined = result;
        values = new double[inner];
        phases = IntStream.range(0, substeps)
                .mapToObj(step -> SincStencil.at((double) step / substeps))
                .toArray(SincStencil[]::new);
    }

    /** Returns the pressure at a step, in an array that the next call overwrites. */
    double[] at(int step) {
        SincStencil stencil = phases[step % phases.length];
        Arrays.fill(values, 0);
        for (int tap = 0; tap < stencil.weights().length; tap++) {
            // The wave is even in time. Past the end, an odd reflection keeps its value and its slope.
            int sample = Math.abs(step / phases.length + stencil.first() + tap);
            double weight = stencil.weights()[tap];
            if (sample < samples) {
                add(weight, sample);
            } else {
                add(2 * weight, samples - 1);
                add(-weight, Math.max(0, 2 * (samples - 1) - sample));
            }
        }
        return values;
    }

    private void add(double weight, int sample) {
        Kernels.FASTEST.add(values.length, weight, refined, sample * values.length, values, 0);
    }
}
