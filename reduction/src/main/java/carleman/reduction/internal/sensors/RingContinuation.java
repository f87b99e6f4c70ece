package carleman.reduction.internal.sensors;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.RingLayout;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Recent;
import carleman.reduction.internal.Horizon;
import carleman.reduction.internal.Plan;
import carleman.reduction.internal.PowerSpectrum;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.ResolutionRequest;
import carleman.reduction.internal.Scaling;
import java.util.Locale;

/** Chooses the square and the band for pressure on a ring or an arc, and has a {@link RingTransfer} carry it there. */
final class RingContinuation implements Continuation {
    /** A domain this many times as wide as the ring means a mistake in the units. */
    private static final double WIDEST_DOMAIN = 20;

    /** The Cauchy data outlast the window by this factor, since their spline is poor at its end. */
    private static final double BEYOND_WINDOW = 1.1;

    /** The arrays of band² × window values that a transfer holds at once. */
    private static final int ARRAYS = 50;

    private record Sampling(TimeAxis time, int degree) {}

    private final RingLayout ring;
    private final Medium medium;
    private final ResolutionRequest request;
    private final Horizon horizon;
    private final double halfWidth;
    private final Matrix angular;
    private final Recent<Sampling, RingTransfer> transfers = new Recent<>(1);

    RingContinuation(RingLayout ring, Medium medium, Box domain, ResolutionRequest request) {
        this.ring = ring;
        this.medium = medium;
        this.request = request;
        halfWidth = reach(ring, domain);
        horizon = new Horizon(ring.square(halfWidth), medium);
        angular = AngularTransform.of(ring);
    }

    /** The continuation is valid outside a circle about the ring's centre, which must hold the whole domain. */
    private static double reach(RingLayout ring, Box domain) {
        double[] c = ring.center();
        double[] farthest = new double[2];
        double[] nearest = new double[2];
        for (int axis = 0; axis < 2; axis++) {
            double offset = Math.abs(domain.axis(axis).center() - c[axis]);
            farthest[axis] = offset + domain.axis(axis).length() / 2;
            nearest[axis] = Math.max(0, offset - domain.axis(axis).length() / 2);
        }
        if (Math.hypot(nearest[0], nearest[1]) >= ring.radius() || domain.halfWidth() > WIDEST_DOMAIN * ring.radius()) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "the domain lies outside the ring of sensors, whose centre is (%.3g, %.3g) and whose radius is %.3g."
                            + " Check the units of both.",
                    c[0],
                    c[1],
                    ring.radius()));
        }
        return Math.min(ring.radius(), Math.hypot(farthest[0], farthest[1]));
    }

    @Override
    public Completed complete(Traces traces) {
        Scaling scaling = Scaling.of(horizon.box(), medium);
        double until = (ring.radius() - halfWidth) / medium.backgroundSpeed() + horizon.span();
        double measured = ResolutionRequest.bandOfData(PowerSpectrum.of(traces, until), scaling, medium);
        double wanted = request.band(measured, scaling, request.window(horizon) / scaling.time(), medium);
        // The degree is fixed here and the band follows from it, so that stating that degree gives the same result.
        int degree = request.degree().orElse(Resolution.forBand(wanted, 1).degree());
        CauchyData data = transfers
                .get(new Sampling(traces.time(), degree), sampling -> transfer(sampling, scaling))
                .cauchyData(traces);
        return new Completed(
                data, Plan.of(data, medium, request.withDegree(degree)).withNoiseOf(traces));
    }

    private RingTransfer transfer(Sampling sampling, Scaling scaling) {
        double window = request.window(horizon);
        double band = Math.max(ResolutionRequest.LEAST_BAND, Resolution.bandOfDegree(sampling.degree()));
        Memory.require(
                "Continuing the traces to a box", ARRAYS, band * band * window / scaling.time(), "Lower the degree");
        return new RingTransfer(
                ring,
                angular,
                sampling.time(),
                halfWidth,
                medium.backgroundSpeed(),
                BEYOND_WINDOW * window,
                band / scaling.time());
    }
}
