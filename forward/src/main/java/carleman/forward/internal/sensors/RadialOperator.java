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
    private static final int LINES_PER_TASK = 32;

    /** Keeps rounding from putting a corner pixel in front of the first shell. */
    private static final double CORNER_MARGIN = 1.001;

    /** The nepers and radians from one level to the next, at a typical wave: this share of the highest wave number. */
    private static final double LEVEL_STEP = 0.3;

    private static final double TYPICAL = 0.4;
    private static final int MOST_LEVELS = 8;

    private final double[][] positions;

    /** The pixels lie in lines along the last axis: the other coordinates of each line, and those along it. */
    private final double[][] lines;

    private final double[] along;
    private final double[] gains;
    private final RayTable detours;
    private final RayTable losses;
    private final double leastLoss;
    private final double levelsPerLoss;
    private final double nearest;
    private final Shells shells;

    RadialOperator(Grid pixels, Medium medium, Sensors sensors, TimeAxis time) {
        positions = SensorLayout.positions(sensors);
        double[][] coordinates = pixels.coordinates();
        lines = Points.lines(pixels);
        along = coordinates[coordinates.length - 1];

        double speed = medium.backgroundSpeed();
        double typical = TYPICAL * WaveOperators.highest(pixels, speed, time);
        PowerLaw law = Surroundings.law(medium);
        // The dispersion of a typical wave is a delay, which leaves the levels less to do.
        double dispersion = law.dispersion(typical, speed);
        DoubleFunction<Complex> rest = k -> law.excess(speed * k).subtract(new Complex(0, dispersion * k));
        Rays rays = new Rays(medium, sensors, pixels);
        detours = rays.detours(dispersion);
        losses = rays.losses();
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
    }

    @Override
    public double[] apply(double[] image) {
        double[] heights = Tensors.multiply(image.clone(), gains);
        return shells.traces(positions.length, (sums, sensor) -> {
            Line line = new Line();
            for (int index = 0; index < lines.length; index++) {
                line.locate(sensor, index);
                line.scatter(heights, index * along.length, sums);
            }
        });
    }

    @Override
    public double[] adjoint(double[] traces) {
        double[][] sums = shells.sums(traces);
        double[] image = new double[lines.length * along.length];
        // A sensor's shells stay in the cache for all the lines of a task.
        IntStream.range(0, (lines.length + LINES_PER_TASK - 1) / LINES_PER_TASK)
                .parallel()
                .forEach(task -> {
                    Line line = new Line();
                    for (int sensor = 0; sensor < positions.length; sensor++) {
                        for (int index = task * LINES_PER_TASK;
                                index < Math.min(lines.length, (task + 1) * LINES_PER_TASK);
                                index++) {
                            line.locate(sensor, index);
                            line.gather(sums[sensor], image, index * along.length);
                        }
                    }
                });
        return Tensors.multiply(image, gains);
    }

    /** A line of pixels as one sensor sees it: the shell of each pixel, and its level. */
    private final class Line {
        private final double[] radii = new double[along.length];
        private final double[] levels = new double[levelsPerLoss == 0 ? 0 : along.length];
        private final int count = shells.count();
        private final RayTable.Reader detour = detours.reader();
        private final RayTable.Reader loss = losses.reader();

        void locate(int sensor, int line) {
            distances(positions[sensor], lines[line], along, nearest, shells.perLength(), radii);
            detour.addTo(sensor, line, shells.perLength(), radii);
            if (levels.length > 0) {
                Arrays.fill(levels, -leastLoss * levelsPerLoss);
                loss.addTo(sensor, line, levelsPerLoss, levels);
            }
        }

        /** Shares each pixel between the two shells that it lies between, and likewise between two levels. */
        void scatter(double[] image, int from, double[] sums) {
            if (levels.length == 0) {
                for (int i = 0; i < radii.length; i++) {
                    add(sums, 0, radii[i], image[from + i]);
                }
            }
            for (int i = 0; i < levels.length; i++) {
                int level = (int) levels[i];
                double upper = (levels[i] - level) * image[from + i];
                add(sums, level * count, radii[i], image[from + i] - upper);
                add(sums, (level + 1) * count, radii[i], upper);
            }
        }

        /** The adjoint of {@link #scatter}. */
        void gather(double[] sums, double[] image, int to) {
            if (levels.length == 0) {
                for (int i = 0; i < radii.length; i++) {
                    image[to + i] += read(sums, 0, radii[i]);
                }
            }
            for (int i = 0; i < levels.length; i++) {
                int level = (int) levels[i];
                double lower = read(sums, level * count, radii[i]);
                image[to + i] += lower + (levels[i] - level) * (read(sums, (level + 1) * count, radii[i]) - lower);
            }
        }
    }

    /** Writes the distances, in shells, from a sensor to a line of pixels. */
    private static void distances(
            double[] position, double[] line, double[] along, double nearest, double perLength, double[] radii) {
        double across = 0;
        for (int axis = 0; axis < line.length; axis++) {
            across += (line[axis] - position[axis]) * (line[axis] - position[axis]);
        }
        double origin = position[line.length];
        for (int i = 0; i < radii.length; i++) {
            radii[i] = (Math.sqrt(across + (along[i] - origin) * (along[i] - origin)) - nearest) * perLength;
        }
    }

    private static void add(double[] sums, int first, double radius, double value) {
        int shell = (int) radius;
        double outer = (radius - shell) * value;
        sums[first + shell] += value - outer;
        sums[first + shell + 1] += outer;
    }

    private static double read(double[] sums, int first, double radius) {
        int shell = (int) radius;
        return sums[first + shell] + (radius - shell) * (sums[first + shell + 1] - sums[first + shell]);
    }
}
