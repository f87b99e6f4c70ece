package carleman.io.internal.scan;

import carleman.forward.Interval;
import carleman.io.internal.NdArray;
import carleman.reduction.Conditioning;
import carleman.reduction.internal.traces.ImpulseResponse;
import java.util.Optional;

/**
 * What the files of a scan state about the instrument. The user's settings override it.
 *
 * @param band the frequencies to keep
 * @param spherical whether the waves spread in 3-D
 * @param isAmplitude whether only the amplitude of the impulse response is known, and not its phase
 */
public record Instrument(
        double startTime,
        Optional<Interval> band,
        boolean spherical,
        ImpulseResponse response,
        boolean isAmplitude,
        Light light) {
    /** The instrument of files that state nothing. */
    public static final Instrument UNKNOWN = of(0, false);

    /**
     * The pulses of light.
     *
     * @param wavelengths in metres, or empty
     * @param energies as {@link FrameOrder#perFrame} takes them
     * @param always whether every image is to be divided by its energy, and not only those that are unmixed
     * @param timestamps in seconds, for each sweep or for each frame
     */
    public record Light(
            double[] wavelengths, Optional<NdArray> energies, boolean always, Optional<NdArray> timestamps) {
        /** The end of each warning about the energies. */
        public static final String GIVE_ENERGIES = "If you know the energies, give them in the order of the frames";

        static final Light UNKNOWN = new Light(new double[0], Optional.empty(), false, Optional.empty());

        /** No light has a wavelength of ten metres, so a number above that is in nanometres. */
        public static double metres(double wavelength) {
            return wavelength > 10 ? wavelength / 1e9 : wavelength;
        }
    }

    /** Returns an instrument of which only this is known. */
    static Instrument of(double startTime, boolean spherical) {
        return new Instrument(startTime, Optional.empty(), spherical, ImpulseResponse.NONE, false, Light.UNKNOWN);
    }

    /** Returns the conditioning for this instrument, without the start time. */
    public Conditioning conditioning() {
        Conditioning steps = band.map(edges -> Conditioning.NONE.withBand(edges.low(), edges.high()))
                .orElse(Conditioning.NONE);
        steps = spherical ? steps.withSphericalSpreading() : steps;
        return response.isPresent() ? steps.withImpulseResponse(response.samples(), response.origin()) : steps;
    }
}
