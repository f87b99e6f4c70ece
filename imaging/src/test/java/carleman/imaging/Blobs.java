package carleman.imaging;

import carleman.forward.Image;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Points;
import carleman.numerics.internal.Bessel;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Gaussians in a medium of speed 1, with their exact waves. Each row is a height, a width, and the centre. */
record Blobs(double[]... rows) implements ScalarField {
    @Override
    public double[] sample(double[][] coordinates) {
        return Tensors.sample(
                coordinates,
                point -> Arrays.stream(rows)
                        .mapToDouble(row -> row[0] * profile(Tensors.norm(Points.between(center(row), point)), row[1]))
                        .sum(),
                false);
    }

    double error(Estimate estimate) {
        return estimate.image()
                .relativeError(Image.sampling(this, estimate.image().grid()));
    }

    /** In 2-D the wave is a Hankel transform, and in 3-D it has a closed form. */
    Traces traces(Sensors sensors, TimeAxis time) {
        double[] values = new double[sensors.count() * time.samples()];
        for (double[] row : rows) {
            double[] r = IntStream.range(0, sensors.count())
                    .mapToDouble(s -> sensors.distance(s, center(row)))
                    .toArray();
            Tensors.add(row[0], sensors.dimension() == 2 ? planar(r, row[1], time) : spatial(r, row[1], time), values);
        }
        return Traces.of(sensors, time, values);
    }

    private static double[] planar(double[] r, double width, TimeAxis time) {
        double highest = 6 / width;
        Quadrature rule =
                Quadrature.gauss((int) (0.4 * highest * (Tensors.maxAbs(r) + time.duration())) + 20, 0, highest);
        double[] k = rule.nodes();
        return Matrix.of(
                        r.length,
                        k.length,
                        (s, q) -> rule.weights()[q]
                                * k[q]
                                * width
                                * width
                                * profile(k[q], 1 / width)
                                * Bessel.j0(k[q] * r[s]))
                .times(Matrix.of(k.length, time.samples(), (q, t) -> Math.cos(k[q] * t * time.step())))
                .values();
    }

    private static double[] spatial(double[] r, double width, TimeAxis time) {
        DoubleUnaryOperator odd = x -> x * profile(x, width);
        return Matrix.of(
                        r.length,
                        time.samples(),
                        (s, t) ->
                                (odd.applyAsDouble(r[s] - t * time.step()) + odd.applyAsDouble(r[s] + t * time.step()))
                                        / (2 * r[s]))
                .values();
    }

    private static double profile(double distance, double width) {
        return Math.exp(-distance * distance / (2 * width * width));
    }

    private static double[] center(double[] row) {
        return Arrays.copyOfRange(row, 2, row.length);
    }
}
