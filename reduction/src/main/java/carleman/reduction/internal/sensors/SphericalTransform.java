package carleman.reduction.internal.sensors;

import carleman.forward.Sensors;
import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.SphereLayout;
import carleman.numerics.internal.Cholesky;
import carleman.numerics.internal.Harmonics;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Memory;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The coefficients of spherical harmonics from sensors anywhere on a sphere, by regularised least squares. A gap in the
 * view is filled with sensors that read zero.
 */
final class SphericalTransform {
    /** The fit is well conditioned on evenly spread sensors if there are this many of them for each harmonic. */
    static final double SENSORS_PER_HARMONIC = 1.3;

    /** The fit costs the sixth power of the number of orders. This many take some ten seconds. */
    private static final int MOST_ORDERS = 64;

    /**
     * The ridge at the highest order, relative to the diagonal of the normal equations. It falls as the fourth power of
     * the order, so what uneven sensors leave undetermined is interpolated smoothly.
     */
    private static final double RIDGE = 1e-3;

    /** A point lies in a gap if no sensor is within this multiple of the spacing. Even sensors leave at most 0.77. */
    private static final double GAP = 0.85;

    private SphericalTransform() {}

    /** Returns the matrix [harmonic, sensor]. */
    static Matrix of(SphereLayout sphere) {
        double[][] sensors = sphere.normals();
        double[][] points = sphere.isClosed() ? sensors : withGapFilled(sensors, sphere.view());
        Harmonics harmonics =
                new Harmonics(3, (int) Math.min(MOST_ORDERS, Math.sqrt(points.length / SENSORS_PER_HARMONIC)));
        Memory.require(
                "Interpolating between " + points.length + " sensors",
                4,
                (double) points.length * harmonics.size(),
                "Use fewer sensors");
        Matrix values = harmonics.at(points).transposed();
        Matrix normal = values.timesTransposed(values);
        for (int h = 0; h < harmonics.size(); h++) {
            double relative = (double) harmonics.order(h) / harmonics.orders();
            normal.values()[h * (harmonics.size() + 1)] +=
                    RIDGE * points.length / (4 * Math.PI) * Math.pow(relative, 4);
        }
        return Cholesky.of(normal).inverse().times(Matrix.of(harmonics.size(), sensors.length, values::get));
    }

    private static double[][] withGapFilled(double[][] sensors, double view) {
        int count = (int) Math.round(sensors.length / view);
        double nearest = Math.cos(GAP * Math.sqrt(4 * Math.PI / count));
        Stream<double[]> gap = Arrays.stream(SensorLayout.positions(Sensors.bowl(new double[3], 1, 2 * Math.PI, count)))
                .filter(point -> Arrays.stream(sensors).allMatch(sensor -> Points.dot(sensor, point) < nearest));
        return Stream.concat(Arrays.stream(sensors), gap).toArray(double[][]::new);
    }
}
