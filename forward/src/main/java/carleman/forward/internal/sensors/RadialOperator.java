package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.internal.PowerLaw;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * The operator without time stepping. Each pixel is a blob whose wave depends on distance alone, so the pixels are
 * summed over {@link Shells} about each sensor. In a homogeneous medium that is exact.
 *
 * <p>Otherwise {@link Rays} give the distance as a travel time. Rays that have lost more or less than the background's
 * share are summed apart, between a few levels of that loss.
 */
final class RadialOperator implements LinearOperator {

    /** Keeps rounding from putting a corner pixel in front of the first shell. */
    private static final double CORNER_MARGIN = 1.001;

    /** The nepers and radians from one level to the next, at a typical wave: this share of the highest wave number. */
    private static final double LEVEL_STEP = 0.3;

    private static final double TYPICAL = 0.4;
    private static final int MOST_LEVELS = 8;

    /** A brick, with its detours and losses. */
    private record Part(Bricks.Brick brick, RayTable.Reader detours, RayTable.Reader losses) {}

    private final double[][] positions;

    private final Bricks bricks;
    private final List<Part> parts;
    private final double[] gains;

    private final double leastLoss;
    private final double levelsPerLoss;
    private final double nearest;
    private final Shells shells;

    RadialOperator(Grid pixels, Medium medium, Sensors sensors, TimeAxis time) {
        positions = SensorLayout.positions(sensors);

        double speed = medium.backgroundSpeed();
        double typical = TYPICAL * WaveOperators.highest(pixels, speed, time);
        PowerLaw law = Surroundings.law(medium);
        // The dispersion of a typical wave is a delay, which leaves the levels less to do.
        double dispersion = law.dispersion(typical, speed);
        DoubleFunction<Complex> rest = k -> law.excess(speed * k).subtract(new Complex(0, dispersion * k));
        Rays rays = new Rays(medium, sensors, pixels);
        RayTable detours = rays.detours(dispersion);
        RayTable losses = rays.losses();
        gains = rays.gains(dispersion);

        double[] loss = losses.range();
        double span = CORNER_MARGIN * (loss[1] - loss[0]);
        int steps = (int)
                Math.min(MOST_LEVELS - 1, Math.ceil(span * rest.apply(typical).abs() / LEVEL_STEP));
        leastLoss = loss[0];
        levelsPerLoss = steps == 0 ? 0 : steps / span;
        List<DoubleFunction<Complex>> filters = IntStream.rangeClosed(0, steps)
                .<DoubleFunction<Complex>>mapToObj(level -> k -> rest.apply(k)
                        .multiply(-leastLoss - span * level / Math.max(1, steps))
                        .exp())
                .toList();

        DoubleSummaryStatistics range =
                SensorLayout.distances(sensors, pixels.box().center());
        double[] detour = detours.range();
        double corner = pixels.box().halfDiagonal();
        nearest = Math.max(0, range.getMin() - CORNER_MARGIN * corner) + detour[0];
        shells = new Shells(
                pixels,
                medium,
                time,
                new Interval(nearest, range.getMax() + corner + detour[1]),
                sensors.count(),
                filters);
        bricks = new Bricks(pixels, shells.perLength());
        parts = IntStream.range(0, bricks.count())
                .mapToObj(bricks::get)
                .map(brick -> new Part(brick, detours.reader(bricks, brick), losses.reader(bricks, brick)))
                .toList();
    }

    @Override
    public double[] apply(double[] image) {
        double[][] heights =
                parts.parallelStream().map(part -> heights(part, image)).toArray(double[][]::new);
        return shells.traces(positions.length, (sums, sensor) -> {
            Sight sight = new Sight();
            for (int i = 0; i < heights.length; i++) {
                if (heights[i].length > 0) {
                    sight.locate(sensor, parts.get(i));
                    sight.scatter(heights[i], sums);
                }
            }
        });
    }

    /** Returns the heights of a brick's blobs, or nothing if all are zero. */
    private double[] heights(Part part, double[] image) {
        int[] nodes = part.brick.nodes();
        double[] heights = new double[nodes.length];
        for (int i = 0; i < nodes.length; i++) {
            heights[i] = nodes[i] < 0 ? 0 : image[nodes[i]] * gains[nodes[i]];
        }
        return Tensors.maxAbs(heights) == 0 ? new double[0] : heights;
    }

    @Override
    public double[] adjoint(double[] traces) {
        double[][] sums = shells.sums(traces);
        double[] image = new double[gains.length];
        parts.parallelStream().forEach(part -> {
            Sight sight = new Sight();
            double[] heights = new double[bricks.size()];
            for (int sensor = 0; sensor < positions.length; sensor++) {
                sight.locate(sensor, part);
                sight.gather(sums[sensor], heights);
            }
            int[] nodes = part.brick.nodes();
            for (int i = 0; i < nodes.length; i++) {
                if (nodes[i] >= 0) {
                    image[nodes[i]] = heights[i] * gains[nodes[i]];
                }
            }
        });
        return image;
    }

    /** A brick as one sensor sees it: the shell of each pixel, and its level. */
    private final class Sight {
        private final Reach reach = new Reach(bricks);
        private final float[] levels = new float[levelsPerLoss == 0 ? 0 : bricks.size()];
        private final int count = shells.count();

        void locate(int sensor, Part part) {
            part.detours.addTo(sensor, shells.perLength(), reach.from(positions[sensor], part.brick));
            reach.locate((float) (nearest * shells.perLength()), count);
            if (levels.length > 0) {
                Arrays.fill(levels, (float) (-leastLoss * levelsPerLoss));
                part.losses.addTo(sensor, levelsPerLoss, levels);
            }
        }

        /** Shares each pixel between the two shells that it lies between, and likewise between two levels. */
        void scatter(double[] heights, double[] sums) {
            if (levels.length == 0) {
                reach.scatter(heights, sums);
            }
            for (int i = 0; i < levels.length; i++) {
                int level = (int) levels[i];
                double upper = (levels[i] - level) * heights[i];
                reach.add(heights[i] - upper, sums, level * count, i);
                reach.add(upper, sums, (level + 1) * count, i);
            }
        }

        /** The adjoint of {@link #scatter}. */
        void gather(double[] sums, double[] heights) {
            if (levels.length == 0) {
                reach.gather(sums, heights);
            }
            for (int i = 0; i < levels.length; i++) {
                int level = (int) levels[i];
                double lower = reach.read(sums, level * count, i);
                heights[i] += lower + (levels[i] - level) * (reach.read(sums, (level + 1) * count, i) - lower);
            }
        }
    }
}
