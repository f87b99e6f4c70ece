package carleman.reduction.internal.sensors;

import carleman.forward.CauchyData;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.Frames;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.ObservationTime;
import carleman.reduction.internal.ResolutionPlan;
import carleman.reduction.internal.ResolutionRequest;
import carleman.reduction.internal.traces.PowerSpectrum;
import carleman.reduction.internal.traces.SourceSupport;
import java.util.List;

/** Continues pressure on a box by its {@link ExteriorProblem}. */
record BoxContinuation(BoxLayout layout, Medium medium) implements Continuation {
    @Override
    public Transfer route(Traces traces, SourceSupport support, ResolutionRequest request) {
        ObservationTime observation = new ObservationTime(layout.grid().box(), false, medium);
        Traces used = Frames.until(traces, Math.max(observation.span(), request.window(observation)));
        TimeAxis time = ExteriorProblem.reliable(used.time());
        PowerSpectrum spectrum = PowerSpectrum.of(
                List.of(layout.onSides(
                        Tensors.leading(used.values(), used.time().samples(), time.samples()), time.samples())),
                time,
                observation.span());
        return new Transfer(
                ResolutionPlan.of(observation, layout.grid().smallestSpacing(), time, spectrum, request),
                used,
                this::cauchyData);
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
