package carleman.reduction;

import carleman.forward.Box;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Stencil;
import carleman.numerics.internal.Taper;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Turns the traces that a scanner stored into samples of a wave that starts at t = 0 and spreads as the model says.
 * Instances are immutable.
 */
public final class Conditioning {
    /** Changes nothing but the samples that precede any wave. */
    public static final Conditioning NONE = new Conditioning(0, 0, Double.POSITIVE_INFINITY, new double[0], 0, false);

    /**
     * As shares of the time for half the diagonal: how long before the earliest arrival a trace is open, and its fade.
     */
    private static final double PRECURSOR = 0.03;

    private static final double FADE_IN = 0.1;

    /**
     * The orders of the Butterworth magnitudes. The low edge is gentle, since a steep one rings across the whole image.
     */
    private static final int LOW_ORDER = 2;

    private static final int HIGH_ORDER = 8;

    private final double startTime;
    private final double lowCut;
    private final double highCut;
    private final double[] response;
    private final int responseOrigin;
    private final boolean spherical;

    private Conditioning(
            double startTime, double lowCut, double highCut, double[] response, int responseOrigin, boolean spherical) {
        this.startTime = startTime;
        this.lowCut = lowCut;
        this.highCut = highCut;
        this.response = response;
        this.responseOrigin = responseOrigin;
        this.spherical = spherical;
    }

    /** Says when the first sample was taken. Earlier times are filled with zeros; negative ones are dropped. */
    public Conditioning withStartTime(double time) {
        return new Conditioning(time, lowCut, highCut, response, responseOrigin, spherical);
    }

    /** Adds a zero-phase band-pass with half power at these frequencies, in cycles per unit of time. */
    public Conditioning withBand(double low, double high) {
        if (!(low >= 0 && low < high)) {
            throw new IllegalArgumentException("a band needs 0 ≤ low < high, but got [" + low + ", " + high + "]");
        }
        return new Conditioning(startTime, low, high, response, responseOrigin, spherical);
    }

    /**
     * Removes the phase of the sensors' impulse response. Its amplitude is left in, since dividing by it amplifies
     * noise.
     *
     * @param samples the response, at the traces' sampling rate
     * @param origin the index of its sample at time zero
     */
    public Conditioning withImpulseResponse(double[] samples, int origin) {
        Objects.checkIndex(origin, samples.length);
        return new Conditioning(startTime, lowCut, highCut, samples.clone(), origin, spherical);
    }

    /**
     * Says that the waves spread in 3-D although the sensors and the image lie in a plane. The spectrum is multiplied
     * by √(2π r c / iω), which for a thin object at distance r gives the 2-D wave of its integral across the plane.
     * That amplifies drift, so without a band, waves more than twice as long as the domain are cut.
     */
    public Conditioning withSphericalSpreading() {
        return new Conditioning(startTime, lowCut, highCut, response, responseOrigin, true);
    }

    /** Conditions the traces, and mutes the samples that no wave from the domain can have reached. */
    public Traces apply(Traces traces, Box domain, double soundSpeed) {
        double dt = traces.time().step();
        int recorded = traces.time().samples();
        double total = Math.floor(startTime / dt + 1e-6) + recorded;
        if (total < 8) {
            throw new IllegalArgumentException("fewer than 8 samples lie after t = 0. Check the start time.");
        }
        Sensors sensors = traces.sensors();
        Memory.require("Conditioning the traces", 4, total * sensors.count(), "Check the unit of the start time");
        int samples = (int) total;
        boolean spreads = spherical && sensors.dimension() == 2;
        double low = spreads && lowCut == 0 ? soundSpeed / (4 * domain.halfWidth()) : lowCut;
        boolean filtered = low > 0 || Double.isFinite(highCut) || response.length > 0;
        int length = Fourier.fastLength(2.0 * Math.max(samples, response.length));
        Fourier fourier = new Fourier(length);
        double[] center = domain.center();
        double range = SensorLayout.distances(sensors, center).getAverage();
        double[] filter =
                filtered ? filter(fourier, dt, low, spreads ? 2 * Math.PI * range * soundSpeed : 0) : new double[0];
        double[] values = new double[sensors.count() * samples];
        IntStream.range(0, sensors.count()).parallel().forEach(sensor -> {
            double[] trace = traces.trace(sensor);
            if (low > 0) {
                removeOffset(trace);
            }
            trace = shifted(trace, startTime / dt, samples);
            double crossing = domain.halfDiagonal() / soundSpeed / dt;
            double arrival = sensors.distance(sensor, center) / soundSpeed / dt - crossing;
            mute(trace, arrival, crossing);
            if (filtered) {
                // Muted before the filter, which would smear a laser's spike into the record, and again
                // for its precursor.
                trace = filtered(trace, fourier, filter);
                mute(trace, arrival, crossing);
            }
            System.arraycopy(trace, 0, values, sensor * samples, samples);
        });
        return Traces.of(sensors, new TimeAxis((samples - 1) * dt, samples), values);
    }

    private static void removeOffset(double[] trace) {
        double mean = Arrays.stream(trace).average().orElseThrow();
        Arrays.setAll(trace, i -> trace[i] - mean);
    }

    private static double[] shifted(double[] trace, double shift, int samples) {
        double[] result = new double[samples];
        for (int i = Math.max(0, (int) Math.ceil(shift - 1e-6)); i < samples; i++) {
            Stencil stencil = Stencil.at(i - shift);
            for (int tap = 0; tap < stencil.weights().length; tap++) {
                result[i] +=
                        stencil.weights()[tap] * trace[Math.max(0, Math.min(trace.length - 1, stencil.first() + tap))];
            }
        }
        return result;
    }

    /** Fades in shortly before the earliest arrival, with room for a sensor's precursor. Both are in samples. */
    private static void mute(double[] trace, double arrival, double crossing) {
        double open = arrival - PRECURSOR * crossing;
        for (int i = 0; i < Math.min(open, trace.length); i++) {
            trace[i] *= Taper.step(i, Math.max(0, open - FADE_IN * crossing), open);
        }
    }

    private static double[] filtered(double[] trace, Fourier fourier, double[] filter) {
        double[] spectrum = Arrays.copyOf(trace, fourier.size());
        // The last value fades into the padding, since a jump there would ring back into the record.
        int fade = trace.length / 2;
        for (int i = 0; i < fade; i++) {
            spectrum[trace.length + i] = trace[trace.length - 1 - i] * Taper.step(i, fade / 4.0, 0);
        }
        fourier.forward(spectrum);
        for (int i = 0; i < spectrum.length; i += 2) {
            double real = spectrum[i] * filter[i] - spectrum[i + 1] * filter[i + 1];
            spectrum[i + 1] = spectrum[i] * filter[i + 1] + spectrum[i + 1] * filter[i];
            spectrum[i] = real;
        }
        fourier.inverse(spectrum);
        return spectrum;
    }

    /** Returns the complex gain at each frequency. {@code spreading} is 2π r c, or zero for none. */
    private double[] filter(Fourier fourier, double dt, double low, double spreading) {
        int length = fourier.size();
        double[] filter = new double[length];
        for (int i = 0; i < response.length; i++) {
            filter[Math.floorMod(i - responseOrigin, length)] = response[i];
        }
        fourier.forward(filter);
        for (int k = 0; k < length / 2; k++) {
            double frequency = k / (length * dt);
            double gain = 1
                    / Math.sqrt((low > 0 ? 1 + Math.pow(low / frequency, 2 * LOW_ORDER) : 1)
                            * (1 + Math.pow(frequency / highCut, 2 * HIGH_ORDER)));
            double phase = response.length > 0 && k > 0 ? -Math.atan2(filter[2 * k + 1], filter[2 * k]) : 0;
            if (spreading > 0 && k > 0) {
                gain *= Math.sqrt(spreading / (2 * Math.PI * frequency));
                phase -= Math.PI / 4;
            }
            filter[2 * k] = gain * Math.cos(phase);
            filter[2 * k + 1] = gain * Math.sin(phase);
        }
        return filter;
    }
}
