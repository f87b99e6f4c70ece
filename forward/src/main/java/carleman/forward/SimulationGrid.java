package carleman.forward;

import carleman.forward.Nonlinearity.Argument;
import carleman.forward.internal.KSpaceStepper;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Units;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The periodic grid of a simulation. It is large enough that no periodic copy of the source reaches the sensors.
 *
 * @param layered whether the grid ends in an absorbing layer. Otherwise it is padded by the distance that sound
 *     travels, which is exact and is preferred unless it costs more.
 */
record SimulationGrid(PeriodicGrid space, boolean layered) {
    /** Cells added to the period, since a band-limited wave front is not sharp, and between the sensors and a layer. */
    private static final int SPARE_CELLS = 6;

    /** The fraction by which dispersion or nonlinearity may raise the speed of a wave. */
    private static final double SPEED_MARGIN = 0.05;

    /** A record in which sound crosses the source and the sensors more often than this means a mistake in the units. */
    private static final double MOST_CROSSINGS = 200;

    /**
     * G is switched off in the layer, which changes the tail of a strong wave by up to 1 % of its peak. With G, the
     * layer is therefore used only if it cuts the cost by this factor.
     */
    private static final double LEAST_SAVING = 4;

    /**
     * G is evaluated for waves of this amplitude and twice that, at this many random points. A quadratic term grows
     * fourfold, and a linear one twofold.
     */
    private static final double FAINT = 1e-5;

    private static final int TRIALS = 32;
    private static final double LEAST_GROWTH = 3.5;

    /** @param sensors the coordinates of the sensors along each axis */
    static SimulationGrid of(SampledSource source, Medium medium, List<double[]> sensors, TimeAxis time) {
        Grid grid = source.grid();
        int dimension = grid.dimension();
        if (sensors.size() != dimension) {
            throw new IllegalArgumentException(
                    "the sensors are in " + sensors.size() + "-D, but the source is in " + dimension + "-D");
        }
        boolean hasty = medium.absorption().isPresent() || medium.bOverA().isPresent();
        double travel = medium.fastestSpeed() * time.duration() * (hasty ? 1 + SPEED_MARGIN : 1);
        // A G that depends on position is discontinuous where the grid wraps around, and can radiate from there.
        boolean seam = IntStream.range(0, dimension)
                .anyMatch(a -> medium.nonlinearity().arguments().contains(Argument.position(a)));
        double[] middle = new double[dimension];
        int[] padded = new int[dimension];
        int[] tight = new int[dimension];
        for (int axis = 0; axis < dimension; axis++) {
            Interval range = grid.box().axis(axis);
            DoubleSummaryStatistics sensorRange =
                    Arrays.stream(sensors.get(axis)).summaryStatistics();
            double low = Math.min(range.low(), sensorRange.getMin());
            double high = Math.max(range.high(), sensorRange.getMax());
            double reach = Math.max(high - range.low(), range.high() - low) + source.collar() + travel;
            double period = Math.max(reach, high - low + Math.max(2 * source.collar(), seam ? 2 * travel : 0));
            double h = grid.spacing(axis);
            middle[axis] = (low + high) / 2;
            padded[axis] = Fourier.fastLength(period / h + SPARE_CELLS);
            tight[axis] = Fourier.fastLength(
                    (high - low + 2 * source.collar()) / h + 2 * (KSpaceStepper.LAYER + SPARE_CELLS));
        }
        requireFewCrossings(
                grid,
                medium,
                travel,
                IntStream.range(0, dimension)
                        .mapToDouble(a -> tight[a] * grid.spacing(a))
                        .max()
                        .orElseThrow());
        double courant = medium.fastestSpeed() * time.step() / grid.smallestSpacing();
        double saving = size(padded)
                * TimeIntegrator.cost(medium, dimension, courant, false)
                / (size(tight) * TimeIntegrator.cost(medium, dimension, courant, true));
        boolean layered = medium.nonlinearity().equals(Nonlinearity.NONE)
                ? saving > 1
                : saving > LEAST_SAVING
                        && medium.nonlinearity().memory().isEmpty()
                        && fades(medium.nonlinearity(), grid.box(), time);
        int[] shape = layered ? tight : padded;
        Memory.require(
                "Simulating on a grid of " + Arrays.toString(shape) + " points",
                TimeIntegrator.arrays(medium, layered) + 2,
                size(shape),
                "Use fewer points, check the units of the sensors, the duration and the sound speed");
        double[] spacing =
                IntStream.range(0, dimension).mapToDouble(grid::spacing).toArray();
        double[] origin = new double[dimension];
        Arrays.setAll(origin, a -> PeriodicGrid.origin(grid.box().axis(a).low(), middle[a], shape[a], spacing[a]));
        return new SimulationGrid(new PeriodicGrid(origin, spacing, shape), layered);
    }

    /**
     * Throws if sound travels so far, compared with the width of the source and the sensors, that a unit must be wrong.
     */
    static void requireFewCrossings(Grid grid, Medium medium, double travel, double width) {
        if (travel > MOST_CROSSINGS * width) {
            Units units = Units.of(medium.backgroundSpeed());
            throw new IllegalArgumentException(
                    "sound travels " + units.length(travel) + " in the record, but the domain is "
                            + units.length(2 * grid.box().halfWidth())
                            + " wide. Check the units of the duration, the domain and the sound speed.");
        }
    }

    /**
     * Returns whether G is of higher than first order in the wave, so that it can be switched off in the layer. A
     * nonlinear G would make the wave drift there, and a linear one can produce waves that are too slow for the layer
     * to absorb.
     */
    private static boolean fades(Nonlinearity term, Box box, TimeAxis time) {
        SplittableRandom random = new SplittableRandom(1);
        List<Argument> names = term.arguments();
        double[][] arguments = new double[names.size()][2 * TRIALS];
        for (int a = 0; a < names.size(); a++) {
            Argument name = names.get(a);
            int axis = List.of(Argument.X, Argument.Y, Argument.Z).indexOf(name);
            for (int i = 0; i < TRIALS && axis < box.dimension(); i++) {
                double share = random.nextDouble(-1, 1);
                boolean isWave = axis < 0 && name != Argument.T;
                arguments[a][i] = isWave
                        ? FAINT * share
                        : axis < 0
                                ? Math.abs(share) * time.duration()
                                : box.axis(axis).center()
                                        + share * box.axis(axis).length();
                arguments[a][TRIALS + i] = (isWave ? 2 : 1) * arguments[a][i];
            }
        }
        double[] values = new double[2 * TRIALS];
        term.kernel().evaluate(arguments, values.length, values);
        return IntStream.range(0, TRIALS)
                .allMatch(i -> LEAST_GROWTH * Math.abs(values[i]) <= Math.abs(values[TRIALS + i]));
    }

    private static double size(int[] shape) {
        return Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
    }
}
