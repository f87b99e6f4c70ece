package carleman.reduction.internal;

import carleman.forward.Medium;
import carleman.forward.internal.sensors.PaddedDomain;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * What the user has fixed of the resolution. The rest is left to the data.
 *
 * @param window in the data's unit of time
 * @param partial whether waves that leave through a gap must be made up for by those that go the other way
 * @param lean whether the solver needs little memory where the medium is uniform, linear and lossless
 */
public record ResolutionRequest(
        OptionalInt degree, OptionalInt modes, OptionalDouble window, boolean partial, boolean lean) {
    /** The scaled angular frequency that is resolved however smooth the data are. */
    public static final double LEAST_BAND = 16;

    /** Bounds on the unknowns when the data choose. They are fixed, so that a result does not depend on the machine. */
    private static final double MOST_LEAN = 1.4e8;

    private static final double MOST_SIMPLE = 3e7;

    private static final double MOST_OTHERWISE = 6e6;

    /** The share of the data's norm that the resolution may leave out. The cheap case can afford the least. */
    private static final double TOLERANCE_SIMPLE = 1e-4;

    private static final double TOLERANCE_OTHERWISE = 1e-3;

    /** Beyond this band even that case costs more than starting Java, and leaves out a little more. */
    private static final double CHEAP_BAND = 160;

    private static final double TOLERANCE_COSTLY = 3e-4;

    /** There the band rises in steps, so that frames which differ by their noise alone share their setup. */
    private static final double BAND_STEP = 8;

    /** The factor by which a band that is too costly is lowered, until it fits. */
    private static final double SHRINK = 0.99;

    public ResolutionRequest withDegree(int value) {
        return new ResolutionRequest(OptionalInt.of(value), modes, window, partial, lean);
    }

    public ResolutionRequest withPartialView(boolean on) {
        return new ResolutionRequest(degree, modes, window, on, lean);
    }

    /** Returns the window to use of a long record. */
    public double window(ObservationTime horizon) {
        return window.orElse(horizon.window(partial));
    }

    /** Returns the scaled angular frequency that the data hold. */
    public static double bandOfData(PowerSpectrum spectrum, Scaling scaling, Medium medium) {
        double band = spectrum.bandwidth(isSimple(medium) ? TOLERANCE_SIMPLE : TOLERANCE_OTHERWISE) * scaling.time();
        if (!isSimple(medium) || band <= CHEAP_BAND) {
            return band;
        }
        double lower = Math.max(CHEAP_BAND, spectrum.bandwidth(TOLERANCE_COSTLY) * scaling.time());
        return BAND_STEP * Math.ceil(lower / BAND_STEP);
    }

    /**
     * Returns the scaled angular frequency to resolve: what the user's choices imply, or else the data's, within
     * bounds.
     */
    public double band(double ofData, Scaling scaling, double scaledWindow, Medium medium) {
        if (degree.isPresent()) {
            return Resolution.bandOfDegree(degree.getAsInt());
        }
        if (modes.isPresent()) {
            return Resolution.bandOfModes(modes.getAsInt(), scaledWindow);
        }
        double most = !isSimple(medium) ? MOST_OTHERWISE : lean ? MOST_LEAN : MOST_SIMPLE;
        double band = Math.max(LEAST_BAND, ofData);
        while (Resolution.forBand(band, scaledWindow).unknowns(scaling.halfWidths()) > most) {
            band *= SHRINK;
        }
        return band;
    }

    private static boolean isSimple(Medium medium) {
        return medium.isLinear() && PaddedDomain.isPlain(medium);
    }
}
