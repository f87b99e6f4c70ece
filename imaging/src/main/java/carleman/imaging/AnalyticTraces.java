package carleman.imaging;

import carleman.forward.Traces;
import carleman.numerics.internal.Upsampler;
import carleman.reduction.internal.traces.TraceFilter;
import org.apache.commons.math3.complex.Complex;

/**
 * The analytic signal of 2-D traces in one band, filtered for back-projection and upsampled.
 *
 * @param values [sensor][sample], as (real, imaginary) pairs
 * @param step the time between samples
 */
record AnalyticTraces(float[][] values, double step) {
    /** With this many samples in the period of the band, linear interpolation errs by 3 % at twice its frequency. */
    private static final double SAMPLES_PER_PERIOD = 24;

    /**
     * With f in units of the band's frequency, the gain is (f exp(−f²/2)) to this power. It is above half its peak from
     * 0.4 to 1.75, and so wide a band has no strong side lobe that a fit could mistake for the main one.
     */
    private static final double POWER = 1.5;

    /** @param frequency where the gain of the band peaks, in cycles */
    static AnalyticTraces of(Traces traces, double frequency) {
        int factor =
                (int) Math.ceil(SAMPLES_PER_PERIOD * frequency * traces.time().step());
        Traces[] parts = {filtered(traces, frequency, Complex.ONE), filtered(traces, frequency, Complex.I.negate())};
        Upsampler upsampler = new Upsampler(factor);
        int recorded = traces.time().samples();
        int samples = (recorded - 1) * factor + 1;
        float[][] values = new float[traces.sensors().count()][2 * samples];
        double[] padded = new double[recorded + 2 * Upsampler.OVERHANG];
        for (int sensor = 0; sensor < values.length; sensor++) {
            for (int part = 0; part < 2; part++) {
                System.arraycopy(parts[part].values(), sensor * recorded, padded, Upsampler.OVERHANG, recorded);
                double[] fine = new double[samples];
                upsampler.apply(padded, 0, fine, 0, samples);
                for (int t = 0; t < samples; t++) {
                    values[sensor][2 * t + part] = (float) fine[t];
                }
            }
        }
        return new AnalyticTraces(values, traces.time().step() / factor);
    }

    /** The factor √(−iω) undoes the half-integration by which a 2-D wave spreads. */
    private static Traces filtered(Traces traces, double frequency, Complex factor) {
        TraceFilter filter = TraceFilter.of(traces.time(), Double.POSITIVE_INFINITY);
        filter.multiply(omega -> {
            double f = omega / (2 * Math.PI * frequency);
            return new Complex(0, -f).sqrt().multiply(factor).multiply(Math.pow(f * Math.exp(-f * f / 2), POWER));
        });
        return filter.applyTo(traces);
    }
}
