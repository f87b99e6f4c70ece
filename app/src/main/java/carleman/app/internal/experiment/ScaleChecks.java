package carleman.app.internal.experiment;

import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Quantity;
import carleman.forward.Box;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Units;

/**
 * Rejects lengths and times that cannot belong to the same scan, which usually means that a unit was left out.
 *
 * @param speed the highest sound speed of the medium
 */
record ScaleChecks(Sensors sensors, Box domain, double speed, Units units) {
    /** A start time is rejected if it is this many times later than the last arrival from the domain. */
    private static final double LATE = 4;

    /** Returns the greatest distance from a point of the domain to a sensor. */
    private double farthest() {
        return SensorLayout.distances(sensors, domain.center()).getMax() + domain.halfDiagonal();
    }

    /** Checks the time of the first sample of a record. */
    void requireStart(ConfigValue setting, double start, TimeAxis record) {
        double last = farthest() / speed;
        if (start > LATE * last || start + record.duration() <= 0) {
            throw setting.error("a record of " + units.time(record.duration()) + " that starts at " + units.time(start)
                    + " holds no sound from the domain, which arrives within " + units.time(last)
                    + " of the pulse. Check the unit" + hint("seconds", start, "us"));
        }
    }

    void requireWidth(ConfigValue setting) {
        double width = setting.number(Quantity.LENGTH, 0);
        if (width > 2 * farthest()) {
            throw setting.error("a sensor of " + units.length(width) + " is wider than the whole scanner, of "
                    + units.length(2 * farthest()) + ". Check the unit" + hint("metres", width, "mm"));
        }
    }

    /**
     * Checks that the time step resolves the domain, and that the record lasts until sound from the domain reaches a
     * sensor.
     */
    void requireSampling(ConfigValue section, TimeAxis time) {
        if (speed * time.step() > domain.halfWidth()) {
            throw outOfScale(section, time);
        }
        requireReach(section, time);
    }

    void requireReach(ConfigValue section, TimeAxis time) {
        if (gap() > speed * time.duration()) {
            throw outOfScale(section, time);
        }
    }

    private double gap() {
        return Math.max(0, SensorLayout.distances(sensors, domain.center()).getMin() - domain.halfDiagonal());
    }

    private BadInput outOfScale(ConfigValue section, TimeAxis time) {
        return section.error(
                "at " + units.speed(speed) + " sound travels " + units.length(speed * time.duration())
                        + " in the record and " + units.length(speed * time.step()) + " a sample, but the domain is "
                        + units.length(2 * domain.halfWidth()) + " wide and " + units.length(gap())
                        + " from the nearest sensor. Check the units of the sensors, the domain, the sampling and the sound speed.");
    }

    private String hint(String bare, double value, String likely) {
        return units.si() && Math.abs(value) >= 0.01
                ? ": bare numbers are " + bare + ", so you may mean " + Units.text(value, 6) + " " + likely + "."
                : ".";
    }
}
