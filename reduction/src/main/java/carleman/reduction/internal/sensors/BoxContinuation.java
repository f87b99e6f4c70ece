package carleman.reduction.internal.sensors;

import carleman.forward.CauchyData;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.Frames;
import carleman.reduction.internal.Horizon;
import carleman.reduction.internal.Plan;
import carleman.reduction.internal.ResolutionRequest;
import carleman.reduction.internal.Support;

/** Continues pressure on a box by its {@link ExteriorProblem}. */
record BoxContinuation(BoxLayout layout, Medium medium) implements Continuation {
    @Override
    public Continued apply(Traces traces, Support support, ResolutionRequest request) {
        Horizon horizon = new Horizon(layout.grid().box(), medium);
        Traces used = Frames.until(traces, Math.max(horizon.span(), request.window(horizon)));
        CauchyData data = cauchyData(used);
        return new Continued(data, Plan.of(data, medium, request).withNoiseOf(traces), used, this::cauchyData);
    }

    private CauchyData cauchyData(Traces traces) {
        return ExteriorProblem.complete(
                layout.grid(),
                traces.time(),
                layout.onSides(traces.values(), traces.time().samples()),
                medium.backgroundSpeed());
    }

    @Override
    public boolean isWhole(Traces traces) {
        return layout.isClosed() && layout.missing() == 0;
    }
}
