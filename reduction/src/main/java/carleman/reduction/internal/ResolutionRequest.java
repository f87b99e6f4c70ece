package carleman.reduction.internal;

import carleman.forward.Medium;
import carleman.forward.internal.sensors.PaddedDomain;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * The parts of the resolution that the user has fixed. The rest is chosen from the data.
 *
 * @param window in the data's unit of time
 * @param partial whether the view has a gap, which needs a longer window
 * @param lowMemory whether the low-memory solver is available for a uniform, linear and lossless medium
 */
public record ResolutionRequest(
        OptionalInt degree, OptionalInt modes, OptionalDouble window, boolean partial, boolean lowMemory) {
    /** The scaled angular frequency that is resolved however smooth the data are. */
    public static final double LEAST_BAND = 16;

    /**
     * The maximum numbers of unknowns of an automatic resolution. They are constants, so that results do not depend on
     * the machine.
     */
    private static final double MOST_LOW_MEMORY = 1.4e8;

    private static final double MOST_SIMPLE = 3e7;

    private static final double MOST_OTHERWISE = 6e6;

    /**
     * The fraction of the data's norm that the resolution may omit, in a uniform, linear and lossless medium and in any
     * other.
     */
    private static final double TOLERANCE_SIMPLE = 1e-4;

    private static final double TOLERANCE_OTHERWISE = 1e-3;

    /**
     * Above this scaled band the solve takes longer than Java's start-up even in such a medium, so a larger fraction
     * may be omitted.
     */
    private static final double CHEAP_BAND = 160;

    private static final double TOLERANCE_COSTLY = 3e-4;

    /**
     * Above that band, it is rounded up to a multiple of this, so that frames that differ only in their noise share
     * their setup.
     */
    private static final double BAND_STEP = 8;

    /** The factor by which a band that is too costly is lowered, until it fits. */
    private static final double SHRINK = 0.99;

    public ResolutionRequest withDegree(int value) {
        return new ResolutionRequest(OptionalInt.of(value), modes, window, partial, lowMemory);
    }

    public ResolutionRequest withPartialView(boolean on) {
        return new ResolutionRequest(degree, modes, window, on, lowMemory);
    }

    /** Returns the window to use of a long record. */
    public double window(ObservationTime observation) {
        return window.orElse(observation.window(partial));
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
     * Returns the scaled angular frequency to resolve. It follows from the user's degree or N, or else from the data
     * within the limits above.
     */
    public double band(double ofData, Scaling scaling, double scaledWindow, Medium medium) {
        if (degree.isPresent()) {
            return Resolution.bandOfDegree(degree.getAsInt());
        }
        if (modes.isPresent()) {
            return Resolution.bandOfModes(modes.getAsInt(), scaledWindow);
        }
        double band = Math.max(LEAST_BAND, ofData);
        while (!isAffordable(band, scaling, scaledWindow, medium)) {
            band *= SHRINK;
        }
        return band;
    }

    /**
     * Returns the angular frequency that the limits above allow in the slowest part of a medium, in the data's units.
     */
    public double highestFrequency(ObservationTime observation) {
        Medium medium = observation.medium();
        Scaling scaling = Scaling.of(observation.box(), medium);
        double band = LEAST_BAND;
        while (isAffordable(band, scaling, window(observation) / scaling.time(), medium)) {
            band /= SHRINK;
        }
        return band / scaling.time() * medium.slowestSpeed() / medium.backgroundSpeed();
    }

    private boolean isAffordable(double band, Scaling scaling, double scaledWindow, Medium medium) {
        double most = !isSimple(medium) ? MOST_OTHERWISE : lowMemory ? MOST_LOW_MEMORY : MOST_SIMPLE;
        return !(Resolution.forBand(band, scaledWindow).unknowns(scaling.halfWidths()) > most);
    }

    private static boolean isSimple(Medium medium) {
        return medium.isLinear() && PaddedDomain.isPlain(medium);
    }
}
