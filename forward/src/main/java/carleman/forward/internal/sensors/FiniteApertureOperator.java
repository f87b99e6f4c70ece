package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Collections;

/** Sensors of finite width: each reads the mean pressure over a segment, in 3-D a square, of the sensors' surface. */
public final class FiniteApertureOperator implements LinearOperator {
    /** One Gauss node is used for each this many radians of a wave that runs along the face. */
    private static final double RADIANS_PER_NODE = 4;

    /** The maximum number of nodes across a face, in 2-D and in 3-D. The cost grows with their number. */
    private static final int MOST_NODES_2D = 12;

    private static final int MOST_NODES_3D = 4;

    private final double[] weights;
    private final int samples;
    private final LinearOperator points;

    /** Returns the operator of {@link WaveOperators} for sensors of a width. */
    public FiniteApertureOperator(
            Grid grid, Medium medium, SensorLayout layout, double width, TimeAxis time, boolean byRays) {
        int dimension = grid.dimension();
        double phase = width * WaveOperators.PASSBAND * WaveOperators.highest(grid, medium.backgroundSpeed(), time);
        int across =
                (int) Math.min(dimension == 2 ? MOST_NODES_2D : MOST_NODES_3D, Math.ceil(phase / RADIANS_PER_NODE) + 1);
        Quadrature rule = Quadrature.gauss(across, -0.5, 0.5);
        int[] shape = new int[dimension - 1];
        Arrays.fill(shape, across);
        weights = Tensors.outer(
                Collections.nCopies(shape.length, rule.weights()).toArray(double[][]::new), (a, b) -> a * b);
        samples = time.samples();
        double[][] nodes = new double[layout.sensors().count() * weights.length][];
        Arrays.setAll(nodes, node -> layout.sensors().position(node / weights.length));
        for (SensorLayout.Element element : layout.elements()) {
            if (element.normal().length == 0) {
                throw new UnsupportedLayoutException(
                        layout, "a width needs to know the way that they face. Leave the width out.");
            }
            double[][] tangents = Points.tangents(Points.unit(element.normal()));
            for (int node = 0; node < weights.length; node++) {
                double[] position = element.position();
                int[] indices = Tensors.indices(node, shape);
                for (int axis = 0; axis < shape.length; axis++) {
                    position = Tensors.sum(position, width * rule.nodes()[indices[axis]], tangents[axis]);
                }
                nodes[element.sensor() * weights.length + node] = position;
            }
        }
        points = WaveOperators.of(grid, medium, Sensors.at(nodes), time, byRays);
    }

    @Override
    public double[] apply(double[] image) {
        return new Matrix(1, weights.length, weights).along(points.apply(image), samples);
    }

    @Override
    public double[] adjoint(double[] traces) {
        return points.adjoint(new Matrix(weights.length, 1, weights).along(traces, samples));
    }
}
