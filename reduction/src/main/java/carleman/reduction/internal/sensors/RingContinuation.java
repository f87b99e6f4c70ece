package carleman.reduction.internal.sensors;

import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.RingLayout;
import carleman.numerics.internal.LruCache;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.SincStencil;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import carleman.reduction.internal.ObservationTime;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.ResolutionPlan;
import carleman.reduction.internal.ResolutionRequest;
import carleman.reduction.internal.Scaling;
import carleman.reduction.internal.traces.PowerSpectrum;
import carleman.reduction.internal.traces.SourceSupport;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Chooses the square and the band for pressure on a ring or an arc, and continues the pressure to that square with a
 * {@link RingTransfer}.
 */
final class RingContinuation implements Continuation {
    /** A domain this many times wider than the ring indicates a mistake in the units. */
    private static final double WIDEST_DOMAIN = 20;

    /** The arrays of band² × window values that a transfer holds at once. */
    private static final int ARRAYS = 50;

    /** Energy in angular orders above this fraction of the Nyquist order of the widest step indicates aliasing. */
    private static final double NEAR_ALIASED = 0.85;

    /** Those orders may hold this multiple of the energy expected from noise, in addition to the tolerance. */
    private static final double NOISE_MARGIN = 2;

    /** The number of transfers that are cached, since noise changes the degree slightly from frame to frame. */
    private static final int KEPT = 6;

    private record Sampling(TimeAxis time, double halfWidth, double window, int degree) {}

    private final RingLayout ring;
    private final Medium medium;
    private final Matrix angular;
    private final LruCache<Sampling, RingTransfer> transfers = new LruCache<>(KEPT);

    RingContinuation(RingLayout ring, Medium medium) {
        this.ring = ring;
        this.medium = medium;
        angular = AngularTransform.of(ring);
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
        ObservationTime observation = new ObservationTime(ring.square(halfWidth), medium);
        Scaling scaling = Scaling.of(observation.box(), medium);
        double until = (ring.radius() - halfWidth) / medium.backgroundSpeed() + observation.span();
        PowerSpectrum spectrum = PowerSpectrum.of(traces, until);
        double measured = ResolutionRequest.bandOfData(spectrum, scaling, medium);
        double wanted = request.band(measured, scaling, request.window(observation) / scaling.time(), medium);
        // The degree is fixed here and the band follows from it, so that stating that degree gives the same result.
        int degree = request.degree().orElse(Resolution.forBand(wanted, 1).degree());
        RingTransfer transfer = transfers.get(
                new Sampling(traces.time(), halfWidth, request.window(observation), degree),
                sampling -> transfer(sampling, scaling));
        return new Transfer(
                ResolutionPlan.of(transfer.square(), transfer.time(), spectrum, medium, request.withDegree(degree)),
                Frames.until(traces, transfer.samplesRead() * traces.time().step()),
                transfer::cauchyData);
    }

    private RingTransfer transfer(Sampling sampling, Scaling scaling) {
        double band = Math.max(ResolutionRequest.LEAST_BAND, Resolution.bandOfDegree(sampling.degree()));
        Memory.require(
                "Continuing the traces to a box",
                ARRAYS,
                band * band * sampling.window() / scaling.time(),
                "Lower the degree");
        return new RingTransfer(
                ring,
                angular,
                sampling.time(),
                sampling.halfWidth(),
                medium,
                ObservationTime.BEYOND_WINDOW * sampling.window(),
                band / scaling.time());
    }

    @Override
    public boolean isWhole(Traces traces, double tolerance) {
        if (!ring.isClosed()) {
            return false;
        }
        int samples = traces.time().samples();
        double widest = IntStream.range(0, ring.order().length)
                .mapToDouble(ring::step)
                .max()
                .orElseThrow();
        double[] harmonics = angular.along(onCircle(traces), samples);
        int first = 2 * (int) (NEAR_ALIASED * Math.PI / widest);
        double high = Tensors.sumOfSquares(
                Arrays.copyOfRange(harmonics, Math.min(first * samples, harmonics.length), harmonics.length));
        // Each order m > 0 stands for both m and −m.
        double share = 2 * high * ring.order().length / (Tensors.sumOfSquares(traces.values()) + Double.MIN_NORMAL);
        if (share <= tolerance * tolerance) {
            return true;
        }
        double noise = Math.pow(PowerSpectrum.of(traces).noiseLevel(), 2) * (angular.rows() - first) / angular.rows();
        return share <= tolerance * tolerance + NOISE_MARGIN * noise;
    }

    /** Returns the traces sorted by angle, each shifted by the travel time from its sensor to the circle. */
    private double[] onCircle(Traces traces) {
        int samples = traces.time().samples();
        double[] shifted = new double[traces.values().length];
        for (int i = 0; i < ring.order().length; i++) {
            int sensor = ring.order()[i];
            SincStencil stencil = SincStencil.at(ring.offset(sensor)
                    / (medium.backgroundSpeed() * traces.time().step()));
            for (int t = 0; t < samples; t++) {
                shifted[i * samples + t] = stencil.movedBy(t).read(traces.values(), sensor * samples, samples);
            }
        }
        return shifted;
    }
}
