package carleman.app.internal.config;

import carleman.forward.Interval;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The numbers of a configuration that are written as {@code {fit: [LOW, HIGH]}}. */
public final class Unknowns {
    static final String NOT_HERE =
            "this cannot be fitted. Give a value. A run on stored data can fit any number of the medium, the sensors or the timing, and any of parameters.";

    private static final List<String> SECTIONS = List.of("parameters", "medium", "data");

    /** A fitted value is rounded to this precision, so that the written configuration states it exactly. */
    public static final MathContext DIGITS = new MathContext(6);

    /**
     * One unknown.
     *
     * @param name its dotted key, followed by its index if it is in a list
     * @param unit the unit of its bounds, or empty
     */
    public record Unknown(String name, Interval range, String unit) {
        /** Returns the unit in SI units. */
        public double scale() {
            return Quantity.of("1 " + unit).parse("1 " + unit);
        }

        /** Formats a value given in SI units in the unit of this unknown. */
        public String text(double value) {
            return new BigDecimal(value / scale())
                            .round(DIGITS)
                            .stripTrailingZeros()
                            .toPlainString()
                    + (unit.isEmpty() ? "" : " " + unit);
        }
    }

    private final Configuration config;
    private final List<Unknown> all = new ArrayList<>();

    public Unknowns(Configuration config) {
        this.config = config;
        replaced((name, node) -> {
            all.add(read(name, node));
            return node;
        });
    }

    static boolean isOne(@Nullable Object node) {
        return node instanceof Map<?, ?> map && map.containsKey("fit");
    }

    private Unknown read(String name, Object node) {
        String key = name.replaceAll("(\\.\\d+)+$", "");
        List<Object> bounds = Documents.list(Documents.map(node).get("fit"));
        if (Documents.map(node).size() > 1
                || bounds.size() != 2
                || !bounds.stream().allMatch(String.class::isInstance)) {
            throw config.error(key, "write a number that is to be found as {fit: [LOW, HIGH]}, and nothing else.");
        }
        if (!key.equals(name) && !key.startsWith("data.sensors")) {
            throw config.error(key, NOT_HERE);
        }
        return config.get(key).blame(() -> {
            List<String> texts = bounds.stream().map(Object::toString).toList();
            String unit = Quantity.unit(texts.get(Quantity.hasUnit(texts.get(1)) ? 1 : 0));
            double[] values =
                    texts.stream().mapToDouble(Quantity.of("1 " + unit)::parse).toArray();
            if (IntStream.range(0, 2)
                    .anyMatch(i -> !unit.isEmpty() && !Quantity.hasUnit(texts.get(i)) && values[i] != 0)) {
                throw new IllegalArgumentException("only one of the two bounds has a unit. Give each its own.");
            }
            if (!(values[0] < values[1])) {
                throw new IllegalArgumentException("the range " + texts + " is empty. Give the lower bound first.");
            }
            return new Unknown(name, new Interval(values[0], values[1]), unit);
        });
    }

    public List<Unknown> all() {
        return List.copyOf(all);
    }

    /** Returns the configuration with a value, in SI units, for each. */
    public Configuration with(double[] values) {
        List<String> names = all.stream().map(Unknown::name).toList();
        return config.withTree(
                replaced((name, node) -> all.get(names.indexOf(name)).text(values[names.indexOf(name)])));
    }

    /** Returns the configuration with each in the middle of its range. */
    public Configuration atMiddle() {
        return all.isEmpty()
                ? config
                : with(all.stream()
                        .mapToDouble(unknown -> unknown.range.center())
                        .toArray());
    }

    private Map<String, Object> replaced(BiFunction<String, Object, Object> rule) {
        Map<String, Object> tree = config.tree();
        SECTIONS.forEach(section -> tree.computeIfPresent(section, (name, node) -> replaced(name, node, rule)));
        return tree;
    }

    private static Object replaced(String name, Object node, BiFunction<String, Object, Object> rule) {
        if (isOne(node)) {
            return rule.apply(name, node);
        }
        if (node instanceof List<?> list) {
            return IntStream.range(0, list.size())
                    .mapToObj(i -> replaced(name + "." + i, list.get(i), rule))
                    .toList();
        }
        Map<String, Object> map = Documents.map(node);
        map.replaceAll((key, child) -> replaced(name + "." + key, child, rule));
        return node instanceof Map<?, ?> ? map : node;
    }
}
