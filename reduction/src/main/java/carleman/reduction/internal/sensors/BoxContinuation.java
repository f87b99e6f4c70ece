package carleman.reduction.internal.sensors;

import carleman.forward.CauchyData;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.reduction.internal.Horizon;
import carleman.reduction.internal.Plan;
import carleman.reduction.internal.ResolutionRequest;
import java.util.Arrays;

/** Completes pressure on a box by its {@link ExteriorProblem}. */
record BoxContinuation(BoxLayout layout, Medium medium, ResolutionRequest request) implements Continuation {
    @Override
    public Completed complete(Traces traces) {
        Horizon horizon = new Horizon(layout.grid().box(), medium);
        TimeAxis time = traces.time().until(Math.max(horizon.span(), request.window(horizon)));
        double[] values = new double[traces.sensors().count() * time.samples()];
        Arrays.setAll(
                values, i -> traces.values()[i / time.samples() * traces.time().samples() + i % time.samples()]);
        CauchyData data = ExteriorProblem.complete(
                layout.grid(), time, layout.sides(values, time.samples()), medium.backgroundSpeed());
        return new Completed(data, Plan.of(data, medium, request).withNoiseOf(traces));
    }
}
