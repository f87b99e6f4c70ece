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
import carleman.reduction.internal.traces.TraceFilter;
import java.util.List;

/** Continues pressure on a box by its {@link ExteriorProblem}. */
record BoxContinuation(BoxLayout layout, Medium medium) implements Continuation {

    /** Noise is cut at this multiple of the resolved band, whose edge the filter then weakens by 2 %. */
    private static final double ABOVE_BAND = 1.2;

    /**
     * Fainter noise than this fraction of the norm harms the image less than the filter's ringing at the ends would.
     */
    private static final double FAINT = 1e-3;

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
        ResolutionPlan plan = ResolutionPlan.of(observation, layout.grid().smallestSpacing(), time, spectrum, request);
        // The normal derivative amplifies noise in proportion to its frequency, and polynomials pick it up at their
        // ends.
        double cut = ABOVE_BAND * plan.band();
        boolean isNoisy = cut * time.step() < Math.PI
                && spectrum.noiseThrough(frequency -> frequency > cut ? 1 : 0)
                        > Math.max(FAINT, spectrum.signalAbove(cut));
        return new Transfer(plan, used, any -> {
            CauchyData data = cauchyData(
                    isNoisy ? TraceFilter.of(any.time(), cut / (2 * Math.PI)).applyTo(any) : any);
            return () -> data;
        });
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
