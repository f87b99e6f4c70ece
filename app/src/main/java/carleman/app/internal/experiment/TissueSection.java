package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.forward.Absorption;
import carleman.forward.Box;
import carleman.forward.Interval;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Property;
import carleman.forward.internal.sensors.Frames;
import carleman.numerics.internal.formula.Typography;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the density, the absorption and B/A, and rejects physically implausible values. Each key overrides what a file
 * states.
 */
final class TissueSection {
    /** The accepted densities in kg/m³, from a tenth of that of air to more than that of any metal. */
    private static final Interval DENSITIES = new Interval(0.1, 25_000);

    /** A medium below this density is a gas, and no gas has a sound speed above the second limit. */
    private static final double HEAVIEST_GAS = 50;

    private static final double FASTEST_GAS = 1350;

    /**
     * The largest accepted absorption in dB/(MHz^power cm), several times that of lung, and the largest B/A, several
     * times that of bubbly liquids.
     */
    private static final double MOST_ABSORPTION = 100;

    private static final double MOST_B_OVER_A = 1e4;

    /**
     * A scan that peaks below this many Pa is probably in volts or counts, because no sensor detects so low a pressure.
     */
    private static final double QUIETEST = 5;

    /** A unit after the coefficient, such as dB/(MHz^1.5 cm) or dB/cm/MHz. */
    private static final Pattern WITH_UNIT = Pattern.compile("(.*\\d) *dB(?=.*MHz)(?=.*cm).*");

    private TissueSection() {}

    static Medium read(Configuration config, Box box, Medium given) {
        ConfigValue section = config.get("medium");
        boolean si = MediumSection.isSi(config, given);
        Medium medium =
                Sections.with(given, section.get("density"), (m, value) -> m.withDensity(density(value, box, m, si)));
        medium = Sections.with(
                medium, section.get("absorption"), (m, value) -> m.with(absorption(value, box, m.absorption(), si)));
        return Sections.with(
                medium,
                section.get("b_over_a"),
                (m, value) -> !value.isArray() && value.text().equalsIgnoreCase("none")
                        ? m.withoutBOverA()
                        : m.withBOverA(atMost(
                                MOST_B_OVER_A,
                                value,
                                MediumSection.property(value, box, Quantity.NUMBER),
                                "Water has 5, and tissue 6 to 11.")));
    }

    private static Property density(ConfigValue setting, Box box, Medium medium, boolean si) {
        Property density = MediumSection.property(setting, box, Quantity.DENSITY);
        double lightest = medium.slowestSpeed() > FASTEST_GAS ? HEAVIEST_GAS : DENSITIES.low();
        if (si && density.least() > 0 && (density.greatest() < lightest || density.greatest() > DENSITIES.high())) {
            throw setting.error(String.format(
                    Locale.ROOT,
                    "nothing with this sound speed has a density of %.4g kg/m3. Water has 1000; bare numbers are kg/m3, not g/cm3.",
                    density.greatest()));
        }
        return density;
    }

    private static Absorption absorption(ConfigValue section, Box box, Absorption ofFile, boolean si) {
        section.raw();
        ConfigValue setting = section.get("coefficient");
        Property coefficient =
                setting.isPresent() || !ofFile.isPresent() ? coefficient(setting, box) : ofFile.coefficient();
        if (si) {
            atMost(
                    MOST_ABSORPTION,
                    setting,
                    coefficient,
                    "It is in dB/(MHz^power cm), of which tissue has 0.3 to 2, and bone 20.");
        }
        ConfigValue power = section.get("power");
        ConfigValue reference = section.get("reference_frequency");
        Absorption any = setting.blame(() -> Absorption.of(coefficient, 2));
        if (!power.isPresent() && !any.isPresent()) {
            return any;
        }
        double y = power.isPresent() || !ofFile.isPresent() ? power.number(Quantity.NUMBER) : ofFile.power();
        Absorption usual = power.blame(() -> Absorption.of(coefficient, y));
        return Sections.with(
                usual, reference, (a, value) -> new Absorption(coefficient, y, value.positive(Quantity.FREQUENCY)));
    }

    private static Property coefficient(ConfigValue setting, Box box) {
        Matcher withUnit = WITH_UNIT.matcher(setting.isArray() ? "" : Typography.plain(setting.text()));
        return withUnit.matches()
                ? Property.uniform(setting.blame(() -> Quantity.NUMBER.parse(withUnit.group(1))))
                : MediumSection.property(setting, box, Quantity.NUMBER);
    }

    private static Property atMost(double most, ConfigValue setting, Property property, String usual) {
        if (property.greatest() > most && Double.isFinite(property.greatest())) {
            throw setting.error(String.format(
                    Locale.ROOT,
                    "this reaches %.4g, and no tissue has so high a value. %s",
                    property.greatest(),
                    usual));
        }
        return property;
    }

    /** Returns warnings about properties of the medium that have no effect in the units of the run. */
    static List<String> warnings(Configuration config, Medium medium, Measurement frame) {
        List<String> warnings = new ArrayList<>();
        boolean si = MediumSection.isSi(config, medium);
        if (medium.absorption().isPresent() && !si) {
            warnings.add(
                    "medium.absorption is in dB/(MHz^power cm), so lengths are taken as metres and times as seconds, which the sound speed does not suggest. State the run in SI units.");
        }
        if (si
                && medium.bOverA().isPresent()
                && config.get("medium.b_over_a").isPresent()
                && Frames.peak(frame) < QUIETEST) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "The pressure peaks at %.3g, and medium.b_over_a takes that as Pa, so it has no effect. Scale the pressure to Pa, or remove the key.",
                    Frames.peak(frame)));
        }
        return warnings;
    }
}
