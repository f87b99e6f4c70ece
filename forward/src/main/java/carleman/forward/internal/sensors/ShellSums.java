package carleman.forward.internal.sensors;

import java.util.function.ObjIntConsumer;

/** The linear map from the heights of a grid's nodes to their sums over the {@link ShellKernel} about each sensor. */
interface ShellSums {
    /** Returns what adds these heights to the shells of a sensor. Threads may share it. */
    ObjIntConsumer<double[]> of(double[] heights);

    /** The adjoint: returns the heights for [sensor][shell]. */
    double[] adjoint(double[][] sums);
}
