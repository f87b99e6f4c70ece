package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.numerics.internal.Bessel;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Stencil;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * The operator for a constant sound speed, with no time stepping. Each pixel is a band-limited, radially symmetric
 * blob, whose wave depends on distance alone:
 *
 * <pre>u(r, t) = cell ∫ W(k) J₀(kr) cos(ckt) k dk / 2π,   or in 3-D   cell ∫ W(k) sinc(kr) cos(ckt) k² dk / 2π².</pre>
 *
 * So the pixels are summed over shells about each sensor, and one matrix turns the shells into samples. Since u is band-limited in r, that matrix needs only every few shells, and
 * the rest are interpolated.
 */
final class RadialOperator implements LinearOperator {
    /** Shells per half wavelength. Linear interpolation between them errs by under 1 % at the shortest wave. */
    private static final int SHELLS = 12;

    /** One shell in this many is in the matrix, which leaves the shortest wave within the reach of a {@link Stencil}. */
    private static final int THINNING = 8;

    /** The shells of the matrix that lie before the first one and after the last, for the stencils' sake. */
    private static final int OVERHANG = 8;

    private static final Stencil[] BETWEEN = IntStream.range(0, THINNING)
            .mapToObj(i -> Stencil.at(OVERHANG + (double) i / THINNING))
            .toArray(Stencil[]::new);

    /**
     * Gauss nodes for each radian that the fastest integrand turns through, and some to spare. A quarter is the least.
     */
    private static final double NODES_PER_RADIAN = 0.3;

    private static final int SPARE_NODES = 32;

    private static final int LINES_PER_TASK = 16;

    /** Keeps rounding from putting a corner pixel in front of the first shell. */
    private static final double CORNER_MARGIN = 1.001;

    private final double[][] positions;

    /** The pixels lie in lines along the last axis: the other coordinates of each line, and those along it. */
    private final double[][] lines;

    private final double[] along;

    private final double nearest;
    private final double perLength;
    private final int shells;
    private final int thinned;
    private final Matrix toSamples;
    private final Matrix toShells;

    RadialOperator(Grid pixels, double speed, Sensors sensors, TimeAxis time) {
        positions = SensorLayout.positions(sensors);
        double[][] coordinates = pixels.coordinates();
        int[] across = Arrays.copyOf(pixels.shape(), coordinates.length - 1);
        along = coordinates[across.length];
        lines = new double[Tensors.size(across)][across.length];
        for (int line = 0; line < lines.length; line++) {
            int[] indices = Tensors.indices(line, across);
            Arrays.setAll(lines[line], axis -> coordinates[axis][indices[axis]]);
        }
        double highest = WaveOperators.highest(pixels, speed, time);
        double[] center = pixels.box().center();
        DoubleSummaryStatistics range = SensorLayout.distances(sensors, center);
        nearest = Math.max(0, range.getMin() - CORNER_MARGIN * pixels.box().halfDiagonal());
        double farthest = range.getMax() + pixels.box().halfDiagonal();
        perLength = SHELLS * highest / Math.PI;
        double shellCount = (farthest - nearest) * perLength + 3;
        double nodes =
                NODES_PER_RADIAN * highest * (farthest + OVERHANG * THINNING / perLength + speed * time.duration())
                        + SPARE_NODES;
        Memory.require(
                "The model of the wave",
                4,
                Math.max(
                        shellCount * sensors.count(),
                        Math.max(shellCount / THINNING, time.samples())
                                * Math.max(nodes, Math.max(time.samples(), sensors.count()))),
                "Check the units of the sensors, use a coarser grid or fewer samples");
        shells = (int) shellCount;
        thinned = shells / THINNING + 2 * OVERHANG + 1;
        Quadrature rule = Quadrature.gauss((int) nodes, 0, highest);
        double[] k = rule.nodes();
        boolean planar = pixels.dimension() == 2;
        double cell = WaveOperators.cell(pixels) / (2 * Math.PI);
        Matrix radial = Matrix.zero(k.length, thinned);
        IntStream.range(0, k.length).parallel().forEach(q -> {
            double weight = cell
                    * rule.weights()[q]
                    * WaveOperators.window(k[q], highest)
                    * k[q]
                    * (planar ? 1 : k[q] / Math.PI);

            for (int shell = 0; shell < thinned; shell++) {
                double x = k[q] * Math.abs(nearest + (shell - OVERHANG) * THINNING / perLength);
                radial.values()[q * thinned + shell] = weight * (planar ? Bessel.j0(x) : x == 0 ? 1 : Math.sin(x) / x);
            }
        });
        toSamples = Matrix.of(time.samples(), k.length, (t, q) -> Math.cos(speed * k[q] * t * time.step()))
                .times(radial);
        toShells = toSamples.transposed();
    }

    @Override
    public double[] apply(double[] image) {
        double[] sums = new double[positions.length * thinned];
        IntStream.range(0, positions.length).parallel().forEach(sensor -> {
            double[] radii = new double[along.length];
            double[] own = new double[shells];
            for (int line = 0; line < lines.length; line++) {
                radii(positions[sensor], lines[line], radii);
                scatter(radii, image, line * along.length, own);
            }
            for (int shell = 0; shell < shells; shell++) {
                Stencil stencil = BETWEEN[shell % THINNING];
                Kernels.FASTEST.add(
                        stencil.weights().length,
                        own[shell],
                        stencil.weights(),
                        0,
                        sums,
                        sensor * thinned + shell / THINNING + stencil.first());
            }
        });
        return toSamples.along(sums, 1);
    }

    @Override
    public double[] adjoint(double[] traces) {
        double[] few = toShells.along(traces, 1);
        double[][] sums = new double[positions.length][shells];
        IntStream.range(0, positions.length)
                .parallel()
                .forEach(sensor -> Arrays.setAll(sums[sensor], shell -> {
                    Stencil stencil = BETWEEN[shell % THINNING];
                    return Kernels.FASTEST.dot(
                            stencil.weights().length,
                            stencil.weights(),
                            0,
                            few,
                            sensor * thinned + shell / THINNING + stencil.first());
                }));
        double[] image = new double[lines.length * along.length];
        // A sensor's shells stay in the cache for all the lines of a task.
        IntStream.range(0, (lines.length + LINES_PER_TASK - 1) / LINES_PER_TASK)
                .parallel()
                .forEach(task -> {
                    double[] radii = new double[along.length];
                    for (int sensor = 0; sensor < positions.length; sensor++) {
                        for (int line = task * LINES_PER_TASK;
                                line < Math.min(lines.length, (task + 1) * LINES_PER_TASK);
                                line++) {
                            radii(positions[sensor], lines[line], radii);
                            gather(radii, sums[sensor], image, line * along.length);
                        }
                    }
                });
        return image;
    }

    /** Writes the distances, in shells, from a sensor to a line of pixels. */
    private void radii(double[] position, double[] line, double[] radii) {
        double across = 0;
        for (int axis = 0; axis < line.length; axis++) {
            across += (line[axis] - position[axis]) * (line[axis] - position[axis]);
        }
        double origin = position[line.length];
        for (int i = 0; i < radii.length; i++) {
            radii[i] = (Math.sqrt(across + (along[i] - origin) * (along[i] - origin)) - nearest) * perLength;
        }
    }

    /** Shares each pixel of a line between the two shells that it lies between. */
    private static void scatter(double[] radii, double[] image, int from, double[] sums) {
        for (int i = 0; i < radii.length; i++) {
            int shell = (int) radii[i];
            double outer = (radii[i] - shell) * image[from + i];
            sums[shell] += image[from + i] - outer;
            sums[shell + 1] += outer;
        }
    }

    /** The adjoint of {@link #scatter}. */
    private static void gather(double[] radii, double[] sums, double[] image, int to) {
        for (int i = 0; i < radii.length; i++) {
            int shell = (int) radii[i];
            image[to + i] += sums[shell] + (radii[i] - shell) * (sums[shell + 1] - sums[shell]);
        }
    }
}
