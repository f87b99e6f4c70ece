package carleman.reduction.internal.sensors;

import carleman.forward.CauchyData;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.Frames;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.Horizon;
import carleman.reduction.internal.Plan;
import carleman.reduction.internal.ResolutionRequest;
import carleman.reduction.internal.traces.PowerSpectrum;
import carleman.reduction.internal.traces.Support;
import java.util.List;

/** Continues pressure on a box by its {@link ExteriorProblem}. */
record BoxContinuation(BoxLayout layout, Medium medium) implements Continuation {
    @Override
    public Route route(Traces traces, Support support, ResolutionRequest request) {
        Horizon horizon = new Horizon(layout.grid().box(), medium);
        Traces used = Frames.until(traces, Math.max(horizon.span(), request.window(horizon)));
        TimeAxis time = ExteriorProblem.reliable(used.time());
        PowerSpectrum spectrum = PowerSpectrum.of(
                List.of(layout.onSides(
                        Tensors.leading(used.values(), used.time().samples(), time.samples()), time.samples())),
                time,
                horizon.span());
        return new Route(Plan.of(layout.grid(), time, spectrum, medium, request), used, this::cauchyData);
    }

    private CauchyData cauchyData(Traces traces) {
        return ExteriorProblem.complete(
                layout.grid(),
                traces.time(),
                layout.onSides(traces.values(), traces.time().samples()),
                medium);
    }

    @Override
    public boolean isWhole(Traces traces, double tolerance) {
        return layout.isClosed() && layout.missing() == 0;
    }
}
