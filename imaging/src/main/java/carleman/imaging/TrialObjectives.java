package carleman.imaging;

import carleman.forward.Box;
import carleman.forward.Interval;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.LayoutCache;
import carleman.forward.internal.sensors.Neighbours;
import carleman.imaging.internal.CoarseForwardModel;
import carleman.imaging.internal.CoarseMisfit;
import carleman.imaging.internal.Objective;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.traces.PowerSpectrum;
import carleman.reduction.internal.traces.SourceSupport;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * Builds the {@link Objective} of a {@link Calibration} for each trial, whose frame may differ from that of the others.
 */
record TrialObjectives(Box domain) {
    private static final int MOST_SENSORS = 512;

    /**
     * Returns the cost of a trial. The box and the grid spacing are chosen once from a typical trial, so that all costs
     * are comparable.
     */
    ToDoubleFunction<Calibration.Trial> of(Calibration.Trial typical, CoarseForwardModel.Size size) {
        LayoutCache layouts = new LayoutCache();
        Traces traces = normalised(typical);
        if (layouts.of(traces) instanceof FlatLayout) {
            return trial -> blur(trial, typical.medium().backgroundSpeed());
        }
        Box box = SourceSupport.of(Optional.empty(), traces, layouts.of(traces), typical.medium(), domain)
                .box();
        double spacing = size.spacing(traces, PowerSpectrum.of(traces), typical.medium(), box);
        return trial -> {
            Traces own = normalised(trial);
            return new CoarseMisfit(own, layouts.of(own), box, size, spacing).at(trial.medium());
        };
    }

    /**
     * Returns the inverse of the sharpness. It replaces the misfit for a flat array, whose traces any medium can
     * explain.
     */
    private double blur(Calibration.Trial trial, double usualSpeed) {
        Traces all = trial.frame().pressure();
        Traces traces = all.select(Neighbours.spread(all.sensors(), MOST_SENSORS));
        FocusMetric metric =
                new FocusMetric(List.of(traces), domain, new Interval(0.99 * usualSpeed, 1.01 * usualSpeed));
        return -1 / metric.at(trial.medium());
    }

    private static Traces normalised(Calibration.Trial trial) {
        return Frames.scaled(Tensors.normaliser(Frames.peak(trial.frame())), trial.frame())
                .pressure();
    }
}
