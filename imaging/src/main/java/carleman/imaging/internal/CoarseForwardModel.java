package carleman.imaging.internal;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Neighbours;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.WaveOperators;
import carleman.numerics.internal.Cgls;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A linear model of a frame that can be fitted in milliseconds. It uses a coarse grid, a subset of the sensors, and the
 * low frequencies that a {@link RickerFilter} passes.
 *
 * <p>Sensors around an object record each edge from two sides, so the data are redundant. The misfit of the best source
 * therefore shows whether the frame agrees with its stated geometry, timing and medium, independently of the imaging
 * method.
 */
public final class CoarseForwardModel {
    /**
     * The peak wave number of the filter times the grid spacing. With this value about 1 % of the filtered signal is
     * unresolved.
     */
    private static final double PEAK = 0.95;

    /** The number of cells by which the filter widens a source. */
    private static final int SPREAD = 4;

    /**
     * The grid spacing times the highest wave number that the sensors sample. With this value little of the filtered
     * signal is aliased.
     */
    private static final double SAMPLED = 1.7;

    /**
     * The filter peaks no higher than the frequency above which the first fraction of the signal's norm lies. The data
     * need the second number of samples per cell.
     */
    private static final double ABOVE_PEAK = 0.4;

    private static final double SAMPLES_PER_CELL = 1.2;

    /** The maximum distance to a sensor in cells. For more distant sensors the grid is coarsened. */
    private static final int LONGEST = 500;

    /** Late echoes count towards the misfit up to this multiple of the latest possible direct arrival. */
    private static final int ECHOES = 4;

    /** The maximum conjugate-gradient steps for a closed view, and for an open one, which converges more slowly. */
    private static final int STEPS_CLOSED = 10;

    private static final int STEPS_OPEN = 24;

    /** The fit stops when a step lowers the squared misfit by less than this fraction. */
    private static final double LEAST_GAIN = 0.01;

    /** The number of sensors at which the traces of an image are predicted. */
    private static final int PREDICTED = 32;

    /**
     * Noise is stationary, so its power is estimated as this quantile of the residual power over time, times a bias
     * correction.
     */
    private static final double QUIET = 0.25;

    private static final double QUIET_BIAS = 1.5;

    /** The size of a model: the cells across its box and the maximum number of sensors, in 2-D and in 3-D. */
    public enum Size {
        COARSE(20, 48, 8, 96),
        USUAL(40, 96, 12, 200),
        FINE(64, 192, 18, 400);

        private final int cells2d;
        private final int sensors2d;
        private final int cells3d;
        private final int sensors3d;

        Size(int cells2d, int sensors2d, int cells3d, int sensors3d) {
            this.cells2d = cells2d;
            this.sensors2d = sensors2d;
            this.cells3d = cells3d;
            this.sensors3d = sensors3d;
        }

        int[] choose(Sensors all) {
            return Neighbours.spread(all, all.dimension() == 2 ? sensors2d : sensors3d);
        }

        /** Returns the spacing for the sources of a frame in a box. */
        public double spacing(Traces traces, PowerSpectrum spectrum, Medium medium, Box box) {
            Sensors sensors = traces.sensors().select(choose(traces.sensors()));
            DoubleSummaryStatistics distances = SensorLayout.distances(sensors, box.center());
            double speed = medium.backgroundSpeed();
            return DoubleStream.of(
                            2 * box.halfWidth() / (box.dimension() == 2 ? cells2d : cells3d),
                            SAMPLED
                                    / Math.PI
                                    * Neighbours.pitch(sensors)
                                    * Math.min(1, box.halfWidth() / distances.getAverage()),
                            Math.min(
                                    box.halfWidth(),
                                    PEAK * speed / spectrum.bandwidth(ABOVE_PEAK * spectrum.signalAbove(0))),
                            SAMPLES_PER_CELL * speed * traces.time().step(),
                            distances.getMax() / LONGEST)
                    .max()
                    .orElseThrow();
        }
    }

    /**
     * The best-fitting source.
     *
     * @param misfit the relative misfit of the filtered traces over the whole record
     * @param excess the relative misfit while sound from the box arrives, after subtracting stationary noise
     */
    public record Fit(Image source, double misfit, double excess) {
        /** Returns the effective fraction of the grid that the source occupies, which is smallest in focus. */
        public double blur() {
            double[] squares = Arrays.stream(source.values()).map(v -> v * v).toArray();
            double fourth = Tensors.sumOfSquares(squares);
            return fourth > 0 ? Math.pow(Arrays.stream(squares).sum(), 2) / fourth / squares.length : 1;
        }
    }

    private final Medium medium;
    private final int[] chosen;

    private final Grid grid;
    private final TimeAxis time;
    private final LinearOperator wave;
    private final int steps;

    private final RickerFilter band;

    /** The first sample that sound from the grid can reach. */
    private final int first;

    public CoarseForwardModel(SensorLayout layout, Medium medium, Box box, Size size, double spacing) {

        this.medium = medium;
        chosen = size.choose(layout.sensors());
        Sensors sensors = layout.sensors().select(chosen);
        double[] center = box.center();
        grid = new Grid(
                new Box(box.axes().stream()
                        .map(axis -> {
                            double half = spacing * half(axis, spacing);
                            return new Interval(axis.center() - half, axis.center() + half);
                        })
                        .toList()),
                box.axes().stream().map(axis -> 2 * half(axis, spacing) + 1).toList());
        double step = spacing / medium.backgroundSpeed();
        DoubleSummaryStatistics distances = SensorLayout.distances(sensors, center);
        int samples = (int) ((distances.getMax() + grid.box().halfDiagonal()) / medium.slowestSpeed() / step) + 2;
        time = new TimeAxis((samples - 1) * step, samples);
        first = (int) Math.max(0, (distances.getMin() - box.halfWidth()) / spacing);
        wave = WaveOperators.radial(grid, medium, sensors, time);
        steps = layout.isClosed() ? STEPS_CLOSED : STEPS_OPEN;
        band = new RickerFilter(PEAK / step);
    }

    private static int half(Interval axis, double spacing) {
        return (int) Math.ceil(axis.length() / 2 / spacing) + SPREAD;
    }

    RickerFilter band() {
        return band;
    }

    double spacing() {
        return grid.smallestSpacing();
    }

    /** Fits the traces after correcting their timing. They must include all sensors of the layout. */
    public Fit fit(Traces traces, TimeWarp warp) {
        int samples = time.samples();
        double step = time.step();
        int begin = (int) Math.max(-LONGEST, Math.min(0, Math.floor(warp.delay() / step)));
        int recorded = Math.min(recorded(traces, warp), ECHOES * samples);
        double[] data = new double[chosen.length * samples];
        double[] fitted = new double[data.length];
        double total = 0;
        for (int row = begin; row < recorded; row++) {
            double[] values = new RickerFilter(band.peak() * warp.stretch())
                    .of(traces, chosen, (row * step - warp.delay()) / warp.stretch());
            total += Tensors.sumOfSquares(values);
            for (int s = 0; s < values.length && row >= 0 && row < samples; s++) {
                data[s * samples + row] = values[s];
                fitted[s * samples + row] = 1;
            }
        }
        double[] anywhere = new double[(int) grid.size()];
        Arrays.fill(anywhere, 1);
        Cgls run = new Cgls(wave, data, anywhere, fitted);
        double energy = Tensors.sumOfSquares(data);
        double left = energy;
        for (int taken = 0; taken < steps && run.step(); taken++) {
            double before = left;
            left = Tensors.sumOfSquares(Tensors.multiply(run.residual(), fitted));
            if (before - left < LEAST_GAIN * left) {
                break;
            }
        }
        double[] residual = run.residual();
        double[] missed = new double[Math.min(samples, recorded)];
        for (int s = 0; s < chosen.length; s++) {
            for (int row = 0; row < missed.length; row++) {
                missed[row] += Math.pow(residual[s * samples + row], 2);
            }
        }

        return new Fit(
                Image.of(grid, run.solution()),
                total > 0 ? Math.sqrt(Math.max(0, total - energy + left) / total) : 1,
                energy > 0 ? Math.sqrt(Math.max(0, left - noise(missed)) / energy) : 0);
    }

    /** Returns the number of model samples for which the filter kernel lies within the record. */
    private int recorded(Traces traces, TimeWarp warp) {
        return (int)
                Math.max(0, (warp.stretch() * traces.time().duration() + warp.delay() - band.reach()) / time.step());
    }

    /**
     * Returns the relative misfit of the filtered traces predicted from an image, or NaN if its pixels are too coarse.
     */
    double misfit(Image image, Traces traces) {
        int rows = Math.min(time.samples(), recorded(traces, TimeWarp.NONE));
        if (rows == 0
                || IntStream.range(0, grid.dimension())
                        .anyMatch(axis -> image.grid().spacing(axis) > spacing())) {
            return Double.NaN;
        }
        double duration = rows * time.step() + band.reach();
        TimeAxis finer = new TimeAxis(duration, (int) (SAMPLES_PER_CELL * duration / time.step()) + 2);
        int[] few = Neighbours.spread(traces.sensors(), PREDICTED);
        Sensors sensors = traces.sensors().select(few);
        Traces predicted = Traces.of(
                sensors,
                finer,
                WaveOperators.radial(image.grid(), medium, sensors, finer).apply(image.values()));
        int[] all = IntStream.range(0, few.length).toArray();
        double missed = 0;
        double energy = 0;
        for (int row = 0; row < rows; row++) {
            double[] measured = band.of(traces, few, row * time.step());
            missed += Tensors.sumOfSquares(Tensors.sum(measured, -1, band.of(predicted, all, row * time.step())));
            energy += Tensors.sumOfSquares(measured);
        }
        return Math.sqrt(missed / energy);
    }

    private double noise(double[] missed) {
        double[] sorted = Arrays.stream(missed).skip(first).sorted().toArray();
        double level = sorted.length == 0 ? 0 : QUIET_BIAS * sorted[(int) (QUIET * sorted.length)];
        return Arrays.stream(missed).map(power -> Math.min(power, level)).sum();
    }
}
