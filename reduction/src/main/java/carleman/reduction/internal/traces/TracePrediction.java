package carleman.reduction.internal.traces;

import carleman.forward.BlowUpException;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.WaveOperators;
import carleman.numerics.internal.Tensors;
import java.util.Optional;

/**
 * Predicts traces from an image, for display beside the measured ones. Its cost is kept small, and the check does not
 * use it.
 *
 * @param grid the grid for a linear wave
 * @param coarse the grid for a nonlinear wave, which costs far more per node
 * @param mostSensors the number of sensors at which the prediction is affordable
 */
public record TracePrediction(Image image, Medium medium, Grid grid, Grid coarse, int mostSensors) {
    /** The limits on the work: sensors times nodes along a side in 2-D, and sensors times all nodes in 3-D. */
    private static final double WORK_2D = 3.6e4;

    private static final double WORK_3D = 3e7;

    /**
     * The limit on the work that all sensors share: the samples times the phase of the shortest wave along its path.
     */
    private static final double WORK_IN_TIME = 5e7;

    /** The band is estimated from about this many traces. */
    private static final int SAMPLED_TRACES = 48;

    /** If the model's grid would lose more than this fraction of the signal, the finer grid of the pixels is used. */
    private static final double LOSS = 0.01;

    /** A simulation resolves this multiple of the band at that loss, with at least this many cells per half-width. */
    private static final double OVERSAMPLING = 1.1;

    private static final int FEWEST_CELLS = 8;

    /** How the wave was modelled. */
    public enum Model {
        WHOLE,
        LINEAR,
        RAYS
    }

    /** Predicted traces. */
    public record Wave(Traces traces, Model model) {}

    /** Chooses the coarsest grid that resolves the frequencies which both the image and the data hold. */
    public static TracePrediction of(Image image, Medium medium, Traces measured) {
        Grid pixels = image.grid();
        TimeAxis time = measured.time();
        PowerSpectrum spectrum = PowerSpectrum.of(
                Frames.pressure(Frames.scaled(Tensors.normaliser(Frames.peak(measured)), measured)),
                time,
                time.duration(),
                SAMPLED_TRACES);
        Grid model = ModelGrid.forFit(spectrum, time, medium, pixels.box());
        Grid ample = Grid.withSpacing(pixels.box(), WaveOperators.PASSBAND * pixels.smallestSpacing());
        boolean isCoarse = model.size() < pixels.size() && ModelGrid.loss(model, spectrum, medium) > LOSS;
        Grid grid = isCoarse ? pixels : ample.size() < model.size() ? ample : model;
        double spacing = Math.PI * medium.slowestSpeed() / (OVERSAMPLING * spectrum.bandwidth(LOSS));
        Grid coarse = Grid.withSpacing(
                pixels.box(),
                Math.min(pixels.box().halfWidth() / FEWEST_CELLS, Math.max(spacing, grid.smallestSpacing())));
        return new TracePrediction(image, medium, grid, coarse, affordable(grid, medium.backgroundSpeed(), measured));
    }

    private static int affordable(Grid grid, double speed, Traces measured) {
        TimeAxis time = measured.time();
        double way =
                SensorLayout.distances(measured.sensors(), grid.box().center()).getMax() + speed * time.duration();
        if (way * WaveOperators.highest(grid, speed, time) * time.samples() > WORK_IN_TIME) {
            return 0;
        }
        return (int) (grid.dimension() == 2 ? WORK_2D / Math.sqrt((double) grid.size()) : WORK_3D / grid.size());
    }

    /**
     * Returns the wave at some sensors, or nothing if it blows up or cannot be modelled.
     *
     * @param nonlinear whether to model any nonlinearity, if a simulation of it is quick
     */
    public Optional<Wave> at(Sensors sensors, TimeAxis time, boolean nonlinear) {
        try {
            if (nonlinear && !medium.isLinear() && !WaveOperators.isSlowToStep(coarse, medium, sensors, time)) {
                return Optional.of(new Wave(
                        Simulation.of(Image.sampling(image, coarse), medium).pressure(sensors, time), Model.WHOLE));
            }
            Image source = Image.sampling(image, grid);
            boolean byRays = !medium.isHomogeneous() && !WaveOperators.isQuickToStep(grid, medium, sensors, time);
            double factor = Tensors.normaliser(Tensors.maxAbs(source.values()));
            double[] values = WaveOperators.forOneImage(grid, medium, sensors, time, byRays)
                    .apply(Tensors.scaled(factor, source.values()));
            return Optional.of(new Wave(
                    Traces.of(sensors, time, Tensors.scaled(1 / factor, values)),
                    byRays ? Model.RAYS : medium.isLinear() ? Model.WHOLE : Model.LINEAR));
        } catch (BlowUpException | IllegalArgumentException unmodelled) {
            return Optional.empty();
        }
    }
}
