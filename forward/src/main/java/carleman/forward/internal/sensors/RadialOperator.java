package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.internal.PowerLaw;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Tensors;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * The forward operator by Green's functions, without time stepping. Each pixel is a radially symmetric basis function
 * whose wave depends only on distance, so the pixels are summed over shells about each sensor; see {@link ShellKernel}.
 * In a homogeneous medium that is exact.
 *
 * <p>Otherwise {@link Rays} replace the distance by a travel time. The absorption along each ray is interpolated
 * between a few levels, which are summed separately.
 */
final class RadialOperator implements LinearOperator {

    /** Keeps rounding from putting a ray beyond the last level. */
    private static final double LEVEL_MARGIN = 1.001;

    /**
     * The step between absorption levels in nepers or radians, for a typical wave number, which is the given fraction
     * of the highest.
     */
    private static final double LEVEL_STEP = 0.3;

    private static final double TYPICAL = 0.4;
    private static final int MOST_LEVELS = 8;

    private final int sensors;
    private final double[] gains;
    private final ShellKernel shells;
    private final ShellSums sums;

    /** @param exact whether to avoid the {@link CylinderSums}, which change the traces of a volume by about 1e-3 */
    RadialOperator(Grid pixels, Medium medium, Sensors sensors, TimeAxis time, boolean exact) {
        this.sensors = sensors.count();
        double speed = medium.backgroundSpeed();
        double typical = TYPICAL * WaveOperators.highest(pixels, speed, time);
        PowerLaw law = PaddedDomain.law(medium);
        // The dispersion of a typical wave is treated as a delay, so that fewer absorption levels are needed.
        double dispersion = law.dispersion(typical, speed);
        DoubleFunction<Complex> rest = k -> law.excess(speed * k).subtract(new Complex(0, dispersion * k));
        Rays rays = new Rays(medium, sensors, pixels);
        RayTable detours = rays.detours(dispersion);
        RayTable losses = rays.losses();
        gains = rays.gains(dispersion);

        double[] loss = losses.range();
        double span = LEVEL_MARGIN * (loss[1] - loss[0]);
        int steps = (int)
                Math.min(MOST_LEVELS - 1, Math.ceil(span * rest.apply(typical).abs() / LEVEL_STEP));
        double leastLoss = loss[0];
        List<DoubleFunction<Complex>> filters = IntStream.rangeClosed(0, steps)
                .<DoubleFunction<Complex>>mapToObj(level -> k -> rest.apply(k)
                        .multiply(-leastLoss - span * level / Math.max(1, steps))
                        .exp())
                .toList();

        DoubleSummaryStatistics range =
                SensorLayout.distances(sensors, pixels.box().center());
        double[] detour = detours.range();
        // Interpolation reaches a little beyond the corners.
        double corner = pixels.box().halfDiagonal() + Math.PI / WaveOperators.highest(pixels, speed, time);
        double nearest = Math.max(0, range.getMin() - corner) + detour[0];
        shells = new ShellKernel(
                pixels,
                medium,
                time,
                new Interval(nearest, range.getMax() + corner + detour[1]),
                sensors.count(),
                filters);
        double[][] positions = SensorLayout.positions(sensors);
        sums = !exact && !detours.isPresent() && steps == 0 && CylinderSums.suits(pixels, shells)
                ? new CylinderSums(pixels, positions, shells)
                : new BlockSums(
                        pixels,
                        positions,
                        shells,
                        detours,
                        new BlockSums.Levels(losses, leastLoss, steps == 0 ? 0 : steps / span));
    }

    @Override
    public double[] apply(double[] image) {
        return shells.traces(sensors, sums.of(Tensors.multiply(image.clone(), gains)));
    }

    @Override
    public double[] adjoint(double[] traces) {
        return Tensors.multiply(sums.adjoint(shells.sums(traces)), gains);
    }
}
