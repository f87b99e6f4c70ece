package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.forward.Box;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Nonlinearity;
import carleman.numerics.internal.formula.Formula;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads the medium. */
final class MediumSection {
    private MediumSection() {}

    static boolean isAuto(Configuration config) {
        ConfigValue speed = config.get("medium.sound_speed");
        return speed.isPresent()
                && speed.raw() instanceof String text
                && text.strip().equalsIgnoreCase("auto");
    }

    static Interval range(Configuration config) {
        ConfigValue setting = config.get("medium.sound_speed_range");
        Interval range = setting.isPresent() ? Sections.interval(setting, Quantity.SPEED) : new Interval(1400, 1600);
        if (range.low() <= 0) {
            throw setting.error("the speeds must be positive.");
        }
        return range;
    }

    /** Returns the linear medium of the stated sound speed, or else the file's. */
    static Medium linear(Configuration config, Box domain, Optional<Function<Box, Medium>> ofFile) {
        ConfigValue speed = config.get("medium.sound_speed");
        if (!speed.isPresent()) {
            if (ofFile.isEmpty() && statesUnits(config)) {
                throw speed.error("this key is missing. Give the speed, such as 1500 m/s, or auto.");
            }
            return config.get("data")
                    .blame(() -> ofFile.map(medium -> medium.apply(domain)).orElse(Medium.uniform(1)));
        }
        if (!speed.isArray() && (Quantity.hasUnit(speed.text()) || speed.text().matches("[-+\\d,. ]+"))) {
            return Medium.uniform(speed.positive(Quantity.SPEED));
        }
        OptionalDouble constant = speed.isArray()
                ? OptionalDouble.empty()
                : speed.formula(List.of("x", "y", "z").subList(0, domain.dimension()))
                        .constant();
        return speed.blame(() -> constant.isPresent()
                ? Medium.uniform(constant.getAsDouble())
                : Medium.varying(speed.field(domain, Quantity.SPEED), domain));
    }

    static Medium withNonlinearity(Configuration config, Medium linear, int dimension) {
        List<String> variables = Stream.of("x", "y", "z", "t", "w", "wx", "wy", "wz", "wt")
                .filter(name -> dimension == 3 || !name.endsWith("z"))
                .toList();
        return Sections.with(
                linear,
                config.get("medium.nonlinearity"),
                (medium, g) -> medium.with(nonlinearity(g.formula(variables))));
    }

    /** Tells whether the numbers are known to be SI, and not just consistent. */
    static boolean statesUnits(Configuration config) {
        return config.get("data.ipasc").isPresent()
                || config.get("data.kwave").isPresent()
                || hasUnit(
                        config,
                        Quantity.LENGTH,
                        "domain.x",
                        "domain.y",
                        "data.sensors.ring.radius",
                        "data.sensors.sphere.radius",
                        "data.sensors.bowl.radius")
                || hasUnit(config, Quantity.TIME, "data.duration", "simulate.duration")
                || hasUnit(config, Quantity.FREQUENCY, "data.sampling_rate");
    }

    private static boolean hasUnit(Configuration config, Quantity kind, String... paths) {
        // Parsed first, so that a wrong unit is reported as such.
        return Arrays.stream(paths)
                .flatMap(path -> config.get(path).optional().stream())
                .flatMap(setting -> setting.items().stream())
                .anyMatch(item -> Double.isFinite(item.number(kind)) && Quantity.hasUnit(item.text()));
    }

    /** Returns a formula as G. Its variables are those of {@link Nonlinearity.Argument}, in lower case. */
    private static Nonlinearity nonlinearity(Formula formula) {
        if (formula.constant().orElse(Double.NaN) == 0) {
            return Nonlinearity.NONE;
        }
        return Nonlinearity.ofArrays(
                formula.variables().stream()
                        .map(name -> Nonlinearity.Argument.valueOf(name.toUpperCase(Locale.ROOT)))
                        .toList(),
                () -> formula.compile()::evaluate);
    }
}
