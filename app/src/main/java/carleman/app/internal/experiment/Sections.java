package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.app.internal.config.Sides;
import carleman.forward.Box;
import carleman.forward.Interval;
import carleman.forward.Noise;
import carleman.forward.internal.sensors.Points;
import carleman.solver.CarlemanWeight;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;

/** Reads the sections that several commands share. */
public final class Sections {
    private Sections() {}

    public static Box domain(Configuration config) {
        return box(config.get("domain"));
    }

    /** Returns the box in which sources may lie, if it is stated. */
    static Optional<Box> support(Configuration config, Box domain) {
        return config.get("support").optional().map(setting -> {
            Box support = box(setting);
            if (support.dimension() != domain.dimension()) {
                throw setting.error(
                        "the domain is " + domain.dimension() + "-D, but this is not. Give it the same axes.");
            }
            for (int a = 0; a < domain.dimension(); a++) {
                if (support.axis(a).low() >= domain.axis(a).high()
                        || support.axis(a).high() <= domain.axis(a).low()) {
                    throw setting.error(
                            "this lies outside the domain, so the image would be blank. Check the units of both.");
                }
            }
            return support;
        });
    }

    /**
     * Returns the smallest box that holds the domain and the support. Cauchy data, simulations and maps of the medium
     * refer to it.
     */
    static Box scene(Configuration config, Box domain) {
        return support(config, domain)
                .map(support -> Points.union(domain, support))
                .orElse(domain);
    }

    /** Reads sides by their names, and returns their numbers. Without the setting there are none. */
    static List<Integer> sides(ConfigValue setting, Box box) {
        if (!setting.isPresent()) {
            return List.of();
        }
        List<Integer> sides = setting.items().stream()
                .map(item -> side(item, box.dimension()))
                .toList();
        if (sides.isEmpty() || Set.copyOf(sides).size() < sides.size()) {
            throw setting.error("name one or more sides, each once, such as [x-, x+, y-].");
        }
        return sides;
    }

    static int side(ConfigValue setting, int dimension) {
        return Sides.NAMES.indexOf(
                setting.word(Sides.NAMES.subList(0, 2 * dimension).toArray(String[]::new)));
    }

    private static Box box(ConfigValue section) {
        section.raw();
        if (!section.get("y").isPresent() && section.get("z").isPresent()) {
            throw section.error(
                    "a 2-D domain has the axes x and y, whichever plane the sensors lie in. Rename z to y.");
        }
        List<Interval> axes = new ArrayList<>();
        for (String name : section.get("z").isPresent() ? List.of("x", "y", "z") : List.of("x", "y")) {
            axes.add(interval(section.get(name), Quantity.LENGTH));
        }
        return new Box(axes);
    }

    static Interval interval(ConfigValue setting, Quantity kind) {
        double[] bounds = pair(setting, kind);
        return setting.blame(() -> new Interval(bounds[0], bounds[1]));
    }

    /**
     * Reads two values. It rejects [-12, 12 mm], where the unit is surely meant for both but would apply to only one.
     */
    static double[] pair(ConfigValue setting, Quantity kind) {
        double[] values = setting.numbers(kind, 2);
        List<Boolean> units = setting.items().stream()
                .map(item -> Quantity.hasUnit(item.text()))
                .toList();
        if (!units.get(0).equals(units.get(1)) && values[units.indexOf(false)] != 0) {
            throw setting.error("only one of the two values has a unit. Give each its own.");
        }
        return values;
    }

    /** Reads one count for all axes, or one for each. */
    public static int[] counts(ConfigValue setting, int dimension, int least) {
        return setting.perAxis(dimension).stream()
                .mapToInt(item -> item.integer(least))
                .toArray();
    }

    /** Returns the noise to add to a frame, if any. Each frame has a seed of its own. */
    public static Optional<Noise> noise(Configuration config, int frame) {
        ConfigValue noise = config.get("noise");
        ConfigValue level = noise.get("level");
        ConfigValue snr = noise.get("snr");
        boolean gaussian = noise.get("kind").isPresent()
                ? noise.get("kind").word("uniform", "gaussian").equals("gaussian")
                : snr.isPresent();
        long seed = noise.get("seed").integer(Integer.MIN_VALUE, 1) + ((long) frame << 32);
        if (snr.isPresent()) {
            if (level.isPresent() || !gaussian) {
                throw snr.error("this sets the size of Gaussian noise. Remove it, or remove level and kind: uniform.");
            }
            return Optional.of(snr.blame(() -> Noise.gaussian(snr.number(Quantity.LEVEL), seed)));
        }
        if (!noise.isPresent()) {
            return Optional.empty();
        }
        double size = level.number(Quantity.NUMBER);
        return Optional.of(level.blame(
                () -> gaussian && size > 0 ? Noise.gaussian(-20 * Math.log10(size), seed) : Noise.uniform(size, seed)));
    }

    /** Reads the Carleman weight, and checks its centre against a box. */
    public static CarlemanWeight weight(Configuration config, double[] low, double[] high) {
        ConfigValue section = config.get("carleman");
        ConfigValue center = section.get("center");
        CarlemanWeight paper = CarlemanWeight.PAPER;
        // The default is the paper's, moved along with the domain.
        List<Double> point = center.isPresent()
                ? center.items().stream()
                        .map(item -> item.number(Quantity.NUMBER))
                        .toList()
                : List.of((low[0] + high[0]) / 2, high[1] + 8 + (1 - Math.min(1, (high[1] - low[1]) / 2)));
        if (point.size() < 2 || point.size() > low.length) {
            throw center.error("expected " + low.length + " coordinates, but got " + point.size() + ".");
        }
        double lambda = section.get("lambda").number(Quantity.NUMBER, paper.lambda());
        double beta = section.get("beta").isPresent() ? section.get("beta").positive(Quantity.NUMBER) : paper.beta();
        CarlemanWeight weight = section.get("lambda").blame(() -> new CarlemanWeight(lambda, beta, point));
        center.blame(() -> weight.logRatio(low, high));
        return weight;
    }

    /** Returns the options changed by a setting, or unchanged if the setting is absent. */
    public static <T> T with(T options, ConfigValue setting, BiFunction<T, ConfigValue, T> change) {
        return setting.isPresent() ? setting.blame(() -> change.apply(options, setting)) : options;
    }
}
