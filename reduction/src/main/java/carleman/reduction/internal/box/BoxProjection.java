package carleman.reduction.internal.box;

import carleman.forward.CauchyData;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.reduction.internal.TimeProjections;
import carleman.solver.internal.spectral.SpectralBox;
import carleman.solver.internal.spectral.SystemData;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Projects sampled data on the sides of a box onto the modes in time and along each side.
 *
 *
 * @param alongSides for each axis, [mode, sensor]
 */
record BoxProjection(SpectralBox box, TimeProjections.Projection inTime, List<Matrix> alongSides) {
    SystemData of(CauchyData data, double unitOfLength) {

        double[][] dirichlet = new double[box.dimension()][];
        double[][] neumann = new double[box.dimension()][];
        IntStream.range(0, box.dimension()).parallel().forEach(axis -> {
            dirichlet[axis] = project(axis, data::dirichlet, 1);
            neumann[axis] = project(axis, data::neumann, unitOfLength);
        });
        return new SystemData(dirichlet, neumann);
    }

    private double[] project(int normal, IntFunction<double[]> sides, double unit) {
        int stride = box.stride(normal);
        double[] both = new double[2 * box.size() / box.axis(normal).modes()];
        for (int end = 0; end < 2; end++) {
            double[] side = inTime.apply(sides.apply(2 * normal + end));
            int inner = box.components();
            for (int axis = box.dimension() - 1; axis >= 0; axis--) {
                if (axis != normal) {
                    side = alongSides.get(axis).along(side, inner);
                    inner *= box.axis(axis).modes();
                }
            }
            for (int run = 0; run < side.length / stride; run++) {
                Kernels.FASTEST.add(stride, unit, side, run * stride, both, (2 * run + end) * stride);
            }
        }
        return both;
    }
}
