package carleman.app;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.numerics.internal.Memory;
import carleman.reduction.internal.PowerSpectrum;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.Scaling;
import carleman.reduction.internal.sensors.BoxLayout;
import carleman.reduction.internal.sensors.ExteriorProblem;
import carleman.reduction.internal.sensors.Ring;
import carleman.reduction.internal.sensors.RingContinuation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** Turns pressure alone into Cauchy data, in the way that the sensors' layout allows. */
final class Acquisition {
    private final Sensors sensors;
    private final TimeAxis time;
    private final Function<Traces, CauchyData> continuation;
    private final List<String> warnings;

    private final Settings settings;

    private Acquisition(
            Traces first, Function<Traces, CauchyData> continuation, List<String> warnings, Settings settings) {
        this.settings = settings;
        this.sensors = first.sensors();
        this.time = first.time();
        this.continuation = continuation;
        this.warnings = List.copyOf(warnings);
    }

    static Acquisition of(Traces traces, Medium medium, Box domain, Settings settings) {
        List<String> warnings = new ArrayList<>();
        if (!medium.isLinear()) {
            warnings.add(
                    "Pressure alone gives Cauchy data only if the wave is linear outside the domain, which is assumed.");
        }
        Optional<BoxLayout> box = BoxLayout.match(traces.sensors());
        if (box.isPresent()) {
            if (box.get().missing() > 0) {
                warnings.add(box.get().missing()
                        + " points of the box have no sensor, and were filled in from their neighbours.");
            }
            return new Acquisition(traces, frame -> onBox(box.get(), frame, medium, settings), warnings, settings);
        }
        Ring ring = Ring.fit(traces.sensors())
                .orElseThrow(() -> new IllegalArgumentException(
                        "the Carleman method needs sensors around the object: on a ring, on an arc of 80° or more, or on a"
                                + " uniform grid over the sides of a box. For these sensors, use method: backprojection,"
                                + " iterative or time-reversal."));
        if (!ring.isClosed()) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "Limited view: the sensors cover %.0f° of the circle. Edges that face the gap are weaker or missing, and the misfit is large."
                            + " method: iterative may recover more of them.",
                    Math.toDegrees(ring.view())));
        }
        return onRing(ring, traces, medium, domain, settings, warnings);
    }

    private static CauchyData onBox(BoxLayout layout, Traces traces, Medium medium, Settings settings) {
        Box box = layout.grid().box();
        TimeAxis time = traces.time().until(Math.max(Plan.span(box, medium), Plan.window(box, medium, settings)));
        double[] values = new double[traces.sensors().count() * time.samples()];
        Arrays.setAll(
                values, i -> traces.values()[i / time.samples() * traces.time().samples() + i % time.samples()]);
        return ExteriorProblem.complete(
                layout.grid(), time, layout.sides(values, time.samples()), medium.backgroundSpeed());
    }

    private static Acquisition onRing(
            Ring ring, Traces traces, Medium medium, Box domain, Settings settings, List<String> warnings) {
        double[] c = ring.center();
        double[] farthest = new double[2];
        double[] nearest = new double[2];
        for (int axis = 0; axis < 2; axis++) {
            double offset = Math.abs(domain.axis(axis).center() - c[axis]);
            farthest[axis] = offset + domain.axis(axis).length() / 2;
            nearest[axis] = Math.max(0, offset - domain.axis(axis).length() / 2);
        }
        if (Math.hypot(nearest[0], nearest[1]) >= ring.radius() || domain.halfWidth() > 20 * ring.radius()) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "the domain lies outside the ring of sensors, whose centre is (%.3g, %.3g) and whose radius is %.3g."
                            + " Check the units of both.",
                    c[0],
                    c[1],
                    ring.radius()));
        }
        // The continuation is valid outside a circle about the ring's centre, which must hold the whole domain.
        double half = Math.min(ring.radius(), Math.hypot(farthest[0], farthest[1]));
        Box square = Box.of(c[0] - half, c[0] + half, c[1] - half, c[1] + half);
        Scaling scaling = Scaling.of(square, medium);
        double window = Plan.window(square, medium, settings);
        double until = (ring.radius() - half) / medium.backgroundSpeed() + Plan.span(square, medium);
        double measured =
                PowerSpectrum.of(List.of(traces.values()), traces.time(), until).bandwidth(Plan.tolerance(medium))
                        * scaling.time();
        // The degree is fixed here, and the band follows from it, so that stating that degree gives the very same
        // result.
        double wanted =
                Plan.band(Math.max(Plan.LEAST_BAND, measured), scaling, window / scaling.time(), medium, settings);
        int degree = settings.degree().orElse(Resolution.forBand(wanted, 1).degree());
        double band = Math.max(Plan.LEAST_BAND, Resolution.bandOfDegree(degree));
        Memory.require("Continuing the traces to a box", 50, band * band * window / scaling.time(), "Lower the degree");
        RingContinuation continuation = new RingContinuation(
                ring,
                traces.sensors(),
                traces.time(),
                half,
                medium.backgroundSpeed(),
                1.1 * window,
                band / scaling.time());
        return new Acquisition(traces, continuation::cauchyData, warnings, settings.withDegree(degree));
    }

    boolean fits(Traces traces) {
        return sensors.equals(traces.sensors()) && time.equals(traces.time());
    }

    CauchyData cauchyData(Traces traces) {
        return continuation.apply(traces);
    }

    /** Tells whether the sensors surround the object, so that the Cauchy data should be those of a wave. */
    boolean isComplete() {
        return BoxLayout.match(sensors).isPresent()
                || Ring.fit(sensors).map(Ring::isClosed).orElse(false);
    }

    /** Returns the user's settings, with what the continuation has fixed. */
    Settings settings() {
        return settings;
    }

    List<String> warnings() {
        return warnings;
    }
}
