package carleman.imaging.internal;

import carleman.forward.Box;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.LruCache;
import java.util.function.Function;

/** The {@link Objective} that fits a {@link CoarseForwardModel} to the traces and returns its misfit. */
public final class CoarseMisfit implements Objective {
    private final Traces traces;
    private final SensorLayout layout;
    private final Function<Medium, CoarseForwardModel> modelOf;
    private final LruCache<Medium, CoarseForwardModel> models = new LruCache<>(1);

    /** Costs can be compared only if they share the box of the sources, the size and the grid spacing. */
    public CoarseMisfit(Traces traces, SensorLayout layout, Box box, CoarseForwardModel.Size size, double spacing) {
        this.traces = traces;
        this.layout = layout;
        modelOf = medium -> new CoarseForwardModel(layout, medium, box, size, spacing);
    }

    @Override
    public double at(Medium medium, TimeWarp timing) {
        return cost(fit(medium, timing));
    }

    /** Returns the fit behind {@link #at}, for callers that also need its source or its misfit. */
    CoarseForwardModel.Fit fit(Medium medium, TimeWarp timing) {
        return model(medium).fit(traces, timing);
    }

    /** Without opposite views almost any description fits the traces, so a compact source is preferred as well. */
    double cost(CoarseForwardModel.Fit fit) {
        return layout.hasOppositeViews() ? fit.misfit() : fit.misfit() * fit.blur();
    }

    synchronized CoarseForwardModel model(Medium medium) {
        return models.get(medium, modelOf);
    }
}
