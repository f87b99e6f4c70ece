package carleman.app;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.reduction.internal.PowerSpectrum;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.Scaling;
import java.util.Locale;

/**
 * The resolution that a data set calls for.
 *
 * @param settings the user's, with the degree, N and the window filled in
 * @param shortest the shortest window that determines p
 */
record Plan(Grid sensors, TimeAxis time, Medium medium, Settings settings, PowerSpectrum spectrum, double shortest) {

    /** Bounds on the unknowns when the data choose. They are fixed, so that a result does not depend on the machine. */
    private static final double MOST_LINEAR = 3e7;

    private static final double MOST_OTHERWISE = 6e6;

    static final double LEAST_BAND = 16;

    /** What a short record does not determine would fill with amplified noise. This ε leaves it blank instead. */
    private static final double SHORT_RECORD_EPSILON = 2e-3;

    static Plan of(CauchyData data, Medium medium, Settings settings) {
        Grid sensors = data.sensors();
        Scaling scaling = Scaling.of(sensors.box(), medium);
        double window = Math.min(data.time().duration(), window(sensors.box(), medium, settings));
        double scaled = window / scaling.time();
        if (scaled < 0.05 || window < 7 * data.time().step()) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "sound takes %.3g to cross the domain, but the samples are %.3g apart and span %.3g."
                            + " Check the units of the domain, the sound speed and the time.",
                    2 * scaling.time(),
                    data.time().step(),
                    Math.min(data.time().duration(), settings.window().orElse(Double.POSITIVE_INFINITY))));
        }
        PowerSpectrum spectrum = PowerSpectrum.of(data, span(sensors.box(), medium));
        // Slow regions shorten the waves.
        double contrast = medium.backgroundSpeed() / medium.slowestSpeed();
        double measured = Math.min(
                spectrum.bandwidth(tolerance(medium)) * scaling.time(),
                1.15 * Math.PI * scaling.length() / sensors.smallestSpacing());
        double band = band(Math.max(LEAST_BAND, measured * contrast), scaling, scaled, medium, settings);
        Resolution resolution = Resolution.forBand(band, scaled);
        Settings chosen = settings.withWindow(window)
                .withDegree(settings.degree().orElse(resolution.degree()))
                .withModes(settings.modes().orElse(resolution.modes()));
        double shortest = shortest(sensors.box(), medium);
        if (isTooShort(window, shortest) && settings.epsilon() == Settings.DEFAULT.epsilon()) {
            chosen = chosen.withEpsilon(SHORT_RECORD_EPSILON);
        }
        return new Plan(sensors, data.time(), medium, chosen, spectrum, shortest);
    }

    /** Tells whether a window leaves part of p undetermined. The last few per cent concern the very centre alone. */
    static boolean isTooShort(double window, double shortest) {
        return window < 0.94 * shortest;
    }

    /** Returns the share of the data's norm that the resolution may leave out. The cheap case can afford the least. */
    static double tolerance(Medium medium) {
        return medium.isLinear() && medium.isUniform() ? 1e-4 : 1e-3;
    }

    /** Returns the scaled angular frequency to resolve: what the user's choices imply, or else the data's, within bounds. */
    static double band(double ofData, Scaling scaling, double window, Medium medium, Settings settings) {
        if (settings.degree().isPresent()) {
            return Resolution.bandOfDegree(settings.degree().getAsInt());
        }
        if (settings.modes().isPresent()) {
            return Resolution.bandOfModes(settings.modes().getAsInt(), window);
        }
        double most = medium.isLinear() && medium.isUniform() ? MOST_LINEAR : MOST_OTHERWISE;
        double band = ofData;
        while (Resolution.forBand(band, window).unknowns(scaling.halfWidths()) > most) {
            band *= 0.99;
        }
        return band;
    }

    /** Returns the time by which every ray has left the box at one end or the other. */
    static double shortest(Box box, Medium medium) {
        return box.halfDiagonal() / medium.backgroundSpeed();
    }

    /** Returns the window to use of a long record. More than this adds unknowns and no accuracy. */
    static double window(Box box, Medium medium, Settings settings) {
        double slowing = (1 + medium.backgroundSpeed() / medium.slowestSpeed()) / 2;
        return settings.window().orElse(1.2 * slowing * shortest(box, medium));
    }

    /** Returns how much of a record is used to estimate its spectrum and to check a result. */
    static double span(Box box, Medium medium) {
        return 1.6 * shortest(box, medium);
    }

    /** Returns the angular frequency that the settings resolve, in the data's units. */
    double band() {
        double unit = Scaling.of(sensors.box(), medium).time();
        return new Resolution(
                                settings.degree().orElseThrow(),
                                settings.modes().orElseThrow(),
                                settings.window().orElseThrow() / unit)
                        .band()
                / unit;
    }

    /** Tells whether this plan will do for a frame that asks for another. */
    boolean serves(Plan other) {
        return sensors.equals(other.sensors) && time.equals(other.time);
    }
}
