package carleman.forward.internal.sensors;

import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;

/**
 * Points about their centroid, with their principal axes.
 *
 * @param axes the variances in ascending order, and their directions
 */
record PrincipalAxes(double[][] offsets, double[] centroid, Matrix.Eigensystem axes) {
    static PrincipalAxes of(double[][] points) {
        int dimension = points[0].length;
        double[] centroid = new double[dimension];
        Arrays.setAll(
                centroid,
                a -> Arrays.stream(points).mapToDouble(p -> p[a]).average().orElseThrow());
        double[][] offsets =
                Arrays.stream(points).map(p -> Points.between(centroid, p)).toArray(double[][]::new);
        Matrix covariance = Matrix.of(
                dimension,
                dimension,
                (a, b) -> Arrays.stream(offsets).mapToDouble(u -> u[a] * u[b]).sum() / points.length);
        return new PrincipalAxes(offsets, centroid, covariance.eigensystem());
    }

    /** Returns a principal axis. The points spread least along the first, which is the normal of their plane. */
    double[] axis(int index) {
        int dimension = centroid.length;
        return Arrays.copyOfRange(axes.vectors().values(), index * dimension, (index + 1) * dimension);
    }

    /** Returns the spread along a principal axis, as a fraction of that along the last. */
    double spread(int index) {
        return Math.sqrt(Math.max(0, axes.values()[index]) / (axes.values()[centroid.length - 1] + Double.MIN_NORMAL));
    }

    /** Fits |u|² = 2 a·u + b by least squares, and returns the centre a. It is not finite if the points are flat. */
    double[] centerOfSphere() {
        double[] center = centroid.clone();
        for (int index = 0; index < center.length; index++) {
            double[] axis = axis(index);
            double moment = Arrays.stream(offsets)
                    .mapToDouble(u -> Points.dot(u, axis) * Points.dot(u, u))
                    .sum();
            Tensors.add(moment / (2 * offsets.length * axes.values()[index]), axis, center);
        }
        return center;
    }
}
