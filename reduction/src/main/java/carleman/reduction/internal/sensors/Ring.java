package carleman.reduction.internal.sensors;

import carleman.forward.Sensors;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The circle through sensors in a plane, whatever their order and spacing.
 *
 * @param order the sensors by ascending angle
 * @param angles their angles, in that order
 * @param widestStep the widest step in angle between neighbours that is not a gap in the view
 */
public record Ring(double[] center, double radius, int[] order, double[] angles, double widestStep) {
    /** How far, as a share of the radius, a sensor may lie off the circle. Its trace is shifted in time to make up. */
    private static final double ROUNDNESS = 0.05;

    /** A flatter arc is a line to every purpose. */
    private static final double LEAST_VIEW = Math.toRadians(80);

    /** Returns the ring, if the sensors lie on one. */
    public static Optional<Ring> fit(Sensors sensors) {
        int count = sensors.count();
        if (sensors.dimension() != 2 || count < 8) {
            return Optional.empty();
        }
        double[] x = sensors.coordinates(0);
        double[] y = sensors.coordinates(1);
        double[] center = center(x, y);
        double[] radii = IntStream.range(0, count)
                .mapToDouble(s -> sensors.distance(s, center))
                .toArray();
        double radius = Arrays.stream(radii).average().orElseThrow();
        if (!Arrays.stream(radii).allMatch(r -> Math.abs(r - radius) < ROUNDNESS * radius)) {
            return Optional.empty();
        }
        IntToDoubleFunction angle = s -> Math.atan2(y[s] - center[1], x[s] - center[0]);
        int[] order = IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingDouble(angle::applyAsDouble))
                .mapToInt(Integer::intValue)
                .toArray();
        double[] angles = Arrays.stream(order).mapToDouble(angle).toArray();
        Ring unjudged = new Ring(center, radius, order, angles, 0);
        double typical = Tensors.median(
                IntStream.range(0, count).mapToDouble(unjudged::step).toArray());
        double widest = Math.min(Math.toRadians(50), Math.max(6 * typical, Math.toRadians(10)));
        Ring ring = new Ring(center, radius, order, angles, widest);
        return ring.view() >= LEAST_VIEW ? Optional.of(ring) : Optional.empty();
    }

    /** Fits x² + y² = 2 a x + 2 b y + c by least squares, about the centroid. */
    private static double[] center(double[] x, double[] y) {
        double meanX = Arrays.stream(x).average().orElseThrow();
        double meanY = Arrays.stream(y).average().orElseThrow();
        double xx = 0;
        double xy = 0;
        double yy = 0;
        double xr = 0;
        double yr = 0;
        for (int s = 0; s < x.length; s++) {
            double u = x[s] - meanX;
            double v = y[s] - meanY;
            xx += u * u;
            xy += u * v;
            yy += v * v;
            xr += u * (u * u + v * v) / 2;
            yr += v * (u * u + v * v) / 2;
        }
        double determinant = xx * yy - xy * xy;
        return new double[] {meanX + (yy * xr - xy * yr) / determinant, meanY + (xx * yr - xy * xr) / determinant};
    }

    /** Returns the angle from the i-th sensor in order to the next. */
    public double step(int i) {
        return i + 1 < angles.length ? angles[i + 1] - angles[i] : angles[0] + 2 * Math.PI - angles[i];
    }

    /** Tells whether a gap in the view follows the i-th sensor in order. */
    public boolean gapAfter(int i) {
        return step(i) > widestStep;
    }

    /** Returns the angle that the sensors cover. */
    public double view() {
        return steps().sum();
    }

    public double meanStep() {
        return steps().average().orElseThrow();
    }

    public boolean isClosed() {
        return IntStream.range(0, angles.length).noneMatch(this::gapAfter);
    }

    private DoubleStream steps() {
        return IntStream.range(0, angles.length).filter(i -> !gapAfter(i)).mapToDouble(this::step);
    }
}
