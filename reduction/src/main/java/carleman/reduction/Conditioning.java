package carleman.reduction;

import carleman.forward.Box;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.SincStencil;
import carleman.numerics.internal.Taper;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.traces.ArrivalTimes;
import carleman.reduction.internal.traces.ImpulseResponse;
import carleman.reduction.internal.traces.TraceFilter;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Preprocesses measured traces, so that they start at t = 0 and match the wave model: it shifts, filters, deconvolves
 * and mutes them. Instances are immutable.
 */
public final class Conditioning {
    /** The conditioning that only mutes the samples before any wave can arrive. */
    public static final Conditioning NONE = new Conditioning();

    /**
     * The unmuted time before the earliest arrival, and the length of the fade before that, as fractions of the time
     * for half the diagonal.
     */
    private static final double PRECURSOR = 0.03;

    private static final double FADE_IN = 0.1;

    private double startTime;
    private double lowCut;
    private double highCut = Double.POSITIVE_INFINITY;
    private ImpulseResponse response = ImpulseResponse.NONE;
    private boolean deconvolves;
    private OptionalDouble floor = OptionalDouble.empty();
    private boolean spherical;
    private boolean sourcesBeyond;

    private Conditioning() {}

    private Conditioning change(Consumer<Conditioning> change) {
        Conditioning copy = new Conditioning();
        copy.startTime = startTime;
        copy.lowCut = lowCut;
        copy.highCut = highCut;
        copy.response = response;
        copy.deconvolves = deconvolves;
        copy.floor = floor;
        copy.spherical = spherical;
        copy.sourcesBeyond = sourcesBeyond;
        change.accept(copy);
        return copy;
    }

    /** Says when the first sample was taken. Earlier times are filled with zeros; negative ones are dropped. */
    public Conditioning withStartTime(double time) {
        return change(c -> c.startTime = time);
    }

    /** Adds a zero-phase band-pass with half power at these frequencies, in cycles per unit of time. */
    public Conditioning withBand(double low, double high) {
        if (!(low >= 0 && low < high)) {
            throw new IllegalArgumentException("a band needs 0 ≤ low < high, but got [" + low + ", " + high + "]");
        }
        return change(c -> {
            c.lowCut = low;
            c.highCut = high;
        });
    }

    /**
     * Removes the phase of the sensors' impulse response. Its amplitude is left in, since dividing by it amplifies
     * noise; see {@link #withDeconvolution()}.
     *
     * @param samples the response, at the traces' sampling rate
     * @param origin the index of its sample at time zero
     */
    public Conditioning withImpulseResponse(double[] samples, int origin) {
        Objects.checkIndex(origin, samples.length);
        return change(c -> c.response = new ImpulseResponse(samples.clone(), origin));
    }

    /**
     * Also divides by the amplitude of the impulse response, at the frequencies where the signal exceeds the white
     * noise (Wiener deconvolution).
     */
    public Conditioning withDeconvolution() {
        return change(c -> {
            c.deconvolves = true;
            c.floor = OptionalDouble.empty();
        });
    }

    /**
     * Also divides by the amplitude H of the impulse response, as H / (H² + floor²). That suits noise which is not
     * white.
     *
     * @param floor as a fraction of the peak of H: the gain is at most 1 / (2 floor)
     */
    public Conditioning withDeconvolution(double floor) {
        if (!(floor > 0 && floor < 1)) {
            throw new IllegalArgumentException(
                    "the floor must lie between 0 and 1, such as 0.05, but is " + floor + ".");
        }
        return withDeconvolution().change(c -> c.floor = OptionalDouble.of(floor));
    }

    /**
     * Says that the waves spread in 3-D although the sensors and the image lie in a plane. The spectrum is multiplied
     * by √(2π r c / iω), which for a thin object at distance r gives the 2-D wave of its integral across the plane.
     * That amplifies drift, so without a band, waves more than twice as long as the domain are cut.
     */
    public Conditioning withSphericalSpreading() {
        return change(c -> c.spherical = true);
    }

    /** Allows sources outside the domain. Early arrivals are then kept as far as the traces show such sources. */
    public Conditioning withSourcesBeyond() {
        return change(c -> c.sourcesBeyond = true);
    }

    /** Returns when the first sample was taken. */
    public double startTime() {
        return startTime;
    }

    /**
     * Returns whether a filter cuts the lowest frequencies, and with them any offset or drift, in this many dimensions.
     */
    public boolean removesOffsets(int dimension) {
        return lowCut > 0 || (spherical && dimension == 2);
    }

    /** Returns the fraction of the signal that is muted because it arrives too early to come from the domain. */
    public double muted(Traces recorded, Box domain, double soundSpeed) {
        return sourcesBeyond ? 0 : new ArrivalTimes(fromTimeZero(recorded, true)).early(domain, soundSpeed);
    }

    /** Conditions the traces, and mutes the samples that no wave from the domain can have reached. */
    public Traces apply(Traces recorded, Box domain, double soundSpeed) {
        boolean spreads = spherical && domain.dimension() == 2;
        Traces traces = fromTimeZero(recorded, removesOffsets(domain.dimension()));
        Sensors sensors = traces.sensors();
        double margin = sourcesBeyond ? ArrivalTimes.lead(traces, domain, soundSpeed) : 0;
        double low = spreads && lowCut == 0 ? soundSpeed / (4 * (domain.halfWidth() + margin)) : lowCut;
        double spreading =
                2 * Math.PI * SensorLayout.distances(sensors, domain.center()).getAverage() * soundSpeed;
        Optional<TraceFilter> filter = filter(traces, low, spreads ? spreading : 0);
        mute(traces, domain, margin, soundSpeed);
        if (filter.isPresent()) {
            // The traces are muted before filtering, which would spread laser interference into the record, and again
            // afterwards to remove the filter's precursor.
            filter.get().applyInPlace(traces.values(), traces.time().samples());
            mute(traces, domain, margin, soundSpeed);
        }
        return traces;
    }

    private Traces fromTimeZero(Traces recorded, boolean withoutOffset) {
        double dt = recorded.time().step();
        double total = Math.floor(startTime / dt + 1e-6) + recorded.time().samples();
        if (total < 8) {
            throw new IllegalArgumentException("fewer than 8 samples lie after t = 0. Check the start time.");
        }
        Sensors sensors = recorded.sensors();
        Memory.require("Conditioning the traces", 4, total * sensors.count(), "Check the unit of the start time");
        int samples = (int) total;
        double[] values = new double[sensors.count() * samples];
        SincStencil origin = SincStencil.at(-startTime / dt);
        int first = Math.max(0, (int) Math.ceil(startTime / dt - 1e-6));
        IntStream.range(0, sensors.count()).parallel().forEach(sensor -> {
            int length = recorded.time().samples();
            origin.shift(recorded.values(), sensor * length, length, values, sensor * samples, first, samples);
            double offset = withoutOffset ? Tensors.mean(recorded.values(), sensor * length, length) : 0;
            for (int i = sensor * samples + first; i < (sensor + 1) * samples && offset != 0; i++) {
                values[i] -= offset;
            }
        });
        return Traces.of(sensors, new TimeAxis((samples - 1) * dt, samples), values);
    }

    /** {@code spreading} is 2π r c, or zero for none. */
    private Optional<TraceFilter> filter(Traces traces, double low, double spreading) {
        if (deconvolves && !response.isPresent()) {
            throw new IllegalArgumentException("there is no impulse response to deconvolve. Give one.");
        }
        if (low == 0 && Double.isInfinite(highCut) && !response.isPresent()) {
            return Optional.empty();
        }
        Fourier fourier = response.transform(traces.time().samples());
        TraceFilter filter = new TraceFilter(fourier, traces.time().step(), low, highCut);
        if (response.isPresent()) {
            filter.removePhase(response);
        }
        if (deconvolves) {
            filter.amplify(
                    floor.isPresent()
                            ? response.inverse(fourier, floor.getAsDouble())
                            : response.inverse(fourier, traces));
        }
        if (spreading > 0) {
            filter.halfIntegrate(spreading);
        }
        return Optional.of(filter);
    }

    /**
     * Fades each trace in shortly before its earliest arrival from around the domain, with room for a sensor's
     * precursor.
     */
    private static void mute(Traces traces, Box domain, double margin, double soundSpeed) {
        int samples = traces.time().samples();
        double perSample = soundSpeed * traces.time().step();
        double crossing = (domain.halfDiagonal() + margin) / perSample;
        for (int sensor = 0; sensor < traces.sensors().count(); sensor++) {
            double open =
                    traces.sensors().distance(sensor, domain.center()) / perSample - crossing - PRECURSOR * crossing;
            double closed = Math.max(0, open - FADE_IN * crossing);
            for (int i = 0; i < Math.min(open, samples); i++) {
                traces.values()[sensor * samples + i] *= i < closed ? 0 : Taper.step(i, closed, open);
            }
        }
    }
}
