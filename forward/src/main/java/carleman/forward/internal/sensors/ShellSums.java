package carleman.forward.internal.sensors;

import java.util.function.ObjIntConsumer;

/**
 * The linear map from the source values on a grid to their sums over the shells about each sensor; see
 * {@link ShellKernel}.
 */
interface ShellSums {
    /** Returns a function that adds these source values to the shells of a sensor. Threads may share it. */
    ObjIntConsumer<double[]> of(double[] heights);

    /** The adjoint, which maps [sensor][shell] to values on the grid. */
    double[] adjoint(double[][] sums);
}
