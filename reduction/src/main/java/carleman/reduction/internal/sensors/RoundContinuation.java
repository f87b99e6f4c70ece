package carleman.reduction.internal.sensors;

import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.RoundLayout;
import carleman.numerics.internal.LruCache;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Units;
import carleman.reduction.internal.ObservationTime;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.ResolutionPlan;
import carleman.reduction.internal.ResolutionRequest;
import carleman.reduction.internal.Scaling;
import carleman.reduction.internal.traces.PowerSpectrum;
import carleman.reduction.internal.traces.SourceSupport;
import java.util.function.Function;

/**
 * Chooses the domain and the band for pressure on a ring, an arc, a sphere or a bowl, and continues the pressure to its
 * boundary. The domain is the concentric disc or ball that holds the sources, or else the square around that disc. The
 * cost depends on its size, not on that of the ring.
 */
final class RoundContinuation implements Continuation {
    /** A domain this many times wider than the ring indicates a mistake in the units. */
    private static final double WIDEST_DOMAIN = 20;

    /** The arrays of band² × window values that a transfer holds at once. */
    private static final int ARRAYS = 50;

    /** The number of transfers that are cached, since noise changes the degree slightly from frame to frame. */
    private static final int KEPT = 6;

    /**
     * The setup of a linear wave on a disc or a ball costs as much as a hundred frames. Its band is therefore rounded
     * up to one of this many in each octave, so that similar frames share it.
     */
    private static final int BANDS_PER_OCTAVE = 8;

    private record Sampling(TimeAxis time, double halfWidth, double window, int degree) {}

    private record Prepared(InwardSampling sampling, Function<Traces, CauchySource> transfer) {}

    private final RoundArray array;
    private final RoundLayout ring;
    private final Medium medium;
    private final boolean isRound;
    private final LruCache<Sampling, Prepared> transfers = new LruCache<>(KEPT);

    /** @param isRound whether the domain is the disc or the ball, and not the square */
    RoundContinuation(RoundArray array, Medium medium, boolean isRound) {
        this.array = array;
        this.medium = medium;
        this.isRound = isRound;
        ring = array.layout();
    }

    /** The continuation is valid outside a circle about the ring's centre, which must hold every source. */
    private double reach(SourceSupport support) {
        double[] c = ring.center();
        if (Points.nearest(support.core(), c) >= ring.radius()
                || support.core().halfWidth() > WIDEST_DOMAIN * ring.radius()) {
            Units units = Units.of(medium.backgroundSpeed());
            throw new IllegalArgumentException("the domain or the support lies outside the ring of sensors: it is "
                    + units.length(2 * support.core().halfWidth()) + " wide and "
                    + units.length(Points.nearest(support.core(), c)) + " from the ring's centre, and the radius is "
                    + units.length(ring.radius()) + ". Check the units of both.");
        }
        return Math.min(ring.radius(), support.reach(c));
    }

    @Override
    public Transfer route(Traces traces, SourceSupport support, ResolutionRequest request) {
        double halfWidth = reach(support);
        ObservationTime observation = new ObservationTime(ring.square(halfWidth), isRound, medium);
        Scaling scaling = Scaling.of(observation.box(), medium);
        double until = (ring.radius() - halfWidth) / medium.backgroundSpeed() + observation.span();
        PowerSpectrum spectrum = PowerSpectrum.of(traces, until);
        double measured = ResolutionRequest.bandOfData(spectrum, scaling, medium);
        if (isRound && medium.isLinear()) {
            double step = Math.scalb(1.0 / BANDS_PER_OCTAVE, Math.getExponent(measured));
            measured = step * Math.ceil(measured / step);
        }
        double wanted = request.band(measured, scaling, request.window(observation) / scaling.time(), medium);
        // The degree is fixed here and the band follows from it, so that stating that degree gives the same result.
        int degree = request.degree().orElse(Resolution.forBand(wanted, 1).degree());
        Prepared prepared = transfers.get(
                new Sampling(traces.time(), halfWidth, request.window(observation), degree),
                sampling -> transfer(sampling, scaling));
        return new Transfer(
                ResolutionPlan.of(observation, 0, prepared.sampling().time(), spectrum, request.withDegree(degree)),
                Frames.until(
                        traces,
                        prepared.sampling().samplesRead() * traces.time().step()),
                prepared.transfer());
    }

    private Prepared transfer(Sampling sampling, Scaling scaling) {
        // The sides of a square are sampled for the band, so there it is kept low. A circle can take all that its
        // degree resolves.
        double band = Math.max(
                ResolutionRequest.LEAST_BAND, isRound ? sampling.degree() : Resolution.bandOfDegree(sampling.degree()));
        Memory.require(
                "Continuing the traces to the domain",
                ARRAYS,
                Math.max(band, ring.sensors().dimension() == 3 ? ring.sensors().count() : 0)
                        * band
                        * sampling.window()
                        / scaling.time(),
                "Lower the degree");
        InwardSampling inward = InwardSampling.of(
                ring,
                sampling.time(),
                sampling.halfWidth(),
                medium,
                ObservationTime.BEYOND_WINDOW * sampling.window(),
                band);
        return new Prepared(
                inward,
                isRound
                        ? new BallTransfer(array, inward)
                        : new SquareTransfer(array, inward).andThen(data -> () -> data));
    }

    @Override
    public boolean isWhole(Traces traces, double tolerance) {
        return ring.isClosed() && array.resolves(traces, medium.backgroundSpeed(), tolerance);
    }
}
