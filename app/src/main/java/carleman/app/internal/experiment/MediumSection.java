package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.MemoryInput;
import carleman.app.internal.config.Quantity;
import carleman.forward.Box;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Nonlinearity;
import carleman.forward.Property;
import carleman.numerics.internal.Units;
import carleman.numerics.internal.formula.Formula;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the medium. */
public final class MediumSection {

    private static final List<String> FIELDS = List.of(
            "medium.sound_speed",
            "medium.density",
            "medium.absorption.coefficient",
            "medium.b_over_a",
            "medium.body.outline");
    private static final Pattern COORDINATE = Pattern.compile("(?<!\\^)\\b[xyz]\\b");

    private MediumSection() {}

    static boolean isAuto(ConfigValue setting) {
        return isWord(setting, "auto");
    }

    static boolean isWord(ConfigValue setting, String word) {
        return setting.isPresent()
                && setting.raw() instanceof String text
                && text.strip().equalsIgnoreCase(word);
    }

    static Interval range(ConfigValue setting, Interval usual) {
        Interval range = setting.isPresent() ? Sections.interval(setting, Quantity.SPEED) : usual;
        if (range.low() <= 0) {
            throw setting.error("the speeds must be positive.");
        }
        return range;
    }

    /**
     * Returns the medium that the file states, if any, with its sound speed replaced by that of the configuration, if
     * any.
     */
    static Medium stated(Configuration config, Box domain, Optional<Function<Box, Medium>> ofFile) {
        ConfigValue speed = config.get("medium.sound_speed");
        Medium medium = config.get("data")
                .blame(() -> ofFile.map(inBox -> inBox.apply(domain)).orElse(Medium.uniform(1)));
        if (!speed.isPresent() && ofFile.isEmpty() && statesUnits(config)) {
            throw speed.error("this key is missing. Give the speed, such as 1500 m/s, or auto.");
        }
        return Sections.with(
                medium,
                speed,
                (m, value) -> isAuto(value) ? m : m.withSoundSpeed(property(value, domain, Quantity.SPEED)));
    }

    /** Reads a number, a formula in the coordinates, or an array that fills a box. */
    static Property property(ConfigValue setting, Box box, Quantity kind) {
        if (!setting.isArray()
                && (Quantity.hasUnit(setting.text()) || setting.text().matches("[-+\\d,. ]+"))) {
            return Property.uniform(kind == Quantity.SPEED ? setting.positive(kind) : setting.number(kind));
        }
        OptionalDouble constant = setting.isArray()
                ? OptionalDouble.empty()
                : setting.formula(List.of("x", "y", "z").subList(0, box.dimension()))
                        .constant();
        return setting.blame(() -> constant.isPresent()
                ? Property.uniform(constant.getAsDouble())
                : Property.varying(setting.field(box, kind), box));
    }

    /** Returns the keys of the medium that are arrays, and so fill a box. */
    static List<String> arrays(Configuration config) {
        return FIELDS.stream()
                .filter(key -> config.get(key).isArray() && !(config.get(key).raw() instanceof MemoryInput.Function))
                .toList();
    }

    /**
     * Returns whether some property of the medium is an array or a formula of position, and so is defined only inside a
     * box.
     */
    static boolean isBoxed(Configuration config) {
        return FIELDS.stream().anyMatch(key -> config.get(key).isArray())
                || FIELDS.stream()
                        .filter(key -> !key.endsWith("outline"))
                        .map(config::get)
                        .anyMatch(value -> value.isPresent()
                                && COORDINATE.matcher(value.text()).find());
    }

    /** Returns whether lengths are metres and times seconds. */
    static boolean isSi(Configuration config, Medium medium) {
        return units(config, medium.backgroundSpeed()).si();
    }

    public static Units units(Configuration config, double speed) {
        return new Units(statesUnits(config) || Units.of(speed).si());
    }

    static Medium withNonlinearity(Configuration config, Medium linear, int dimension) {
        List<String> variables = Stream.of("x", "y", "z", "t", "w", "wx", "wy", "wz", "wt")
                .filter(name -> dimension == 3 || !name.endsWith("z"))
                .toList();
        Medium medium = Sections.with(
                linear, config.get("medium.nonlinearity"), (m, g) -> m.with(nonlinearity(g.formula(variables))));
        return Sections.with(medium, config.get("medium.memory"), MediumSection::withMemory);
    }

    private static Medium withMemory(Medium medium, ConfigValue setting) {
        Formula formula = setting.formula(List.of("t"));
        ThreadLocal<Nonlinearity.Kernel> programs = ThreadLocal.withInitial(() -> formula.compile()::evaluate);
        DoubleUnaryOperator kernel = t -> {
            double[] value = new double[1];
            programs.get().evaluate(new double[][] {{t}}, 1, value);
            return value[0];
        };
        if (!Double.isFinite(kernel.applyAsDouble(0))) {
            throw setting.error("the kernel must be finite at t = 0. Shift a singular one, as in 1/sqrt(t + 0.01).");
        }
        return formula.constant().orElse(Double.NaN) == 0
                ? medium
                : medium.with(medium.nonlinearity().withMemory(kernel));
    }

    /** Returns whether the configuration or its file format fixes the units as SI. */
    private static boolean statesUnits(Configuration config) {
        return config.get("data.ipasc").isPresent()
                || config.get("data.kwave").isPresent()
                || config.get("data.ithera").isPresent()
                || config.get("data.verasonics").isPresent()
                || hasUnit(
                        config,
                        Quantity.LENGTH,
                        "domain.x",
                        "domain.y",
                        "data.sensors.spacing",
                        "data.sensors.ring.radius",
                        "data.sensors.sphere.radius",
                        "data.sensors.bowl.radius")
                || hasUnit(config, Quantity.TIME, "data.duration", "simulate.duration")
                || hasUnit(config, Quantity.FREQUENCY, "data.sampling_rate");
    }

    private static boolean hasUnit(Configuration config, Quantity kind, String... paths) {
        // Each value is parsed first, so that a wrong unit is reported as such.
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
