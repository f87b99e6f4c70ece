package carleman.app.internal.report;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Quantity;
import carleman.io.internal.NdArray;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * The values of an image that the ends of its colour bar stand for.
 *
 * @param ends none for the image's whole range, or else the two in the image's unit, in fractions of its peak, or in
 *     decibels
 * @param reference the value that is 0 dB, if that is not the peak
 */
record DisplayWindow(Kind kind, List<Double> ends, OptionalDouble reference) {
    /** The unit of the ends. */
    enum Kind {
        ABSOLUTE,
        RELATIVE,
        DECIBELS
    }

    static final DisplayWindow WHOLE = new DisplayWindow(Kind.ABSOLUTE, List.of(), OptionalDouble.empty());

    /** The usual dynamic range of a photoacoustic picture, in decibels. */
    private static final double RANGE = 40;

    /** Double precision resolves no more decibels than this. */
    private static final double WIDEST = 320;

    /** Reads its keys of the section {@code picture}. */
    static DisplayWindow read(ConfigValue section) {
        ConfigValue decibels = section.get("decibels");
        ConfigValue window = section.get("window");
        ConfigValue reference = section.get("reference");
        List<ConfigValue> ends = window.isPresent() ? window.items(2) : List.of();
        boolean hasRange = decibels.isPresent() && !decibels.isFlag();
        if (!hasRange && !decibels.flag(ends.stream().anyMatch(end -> hasUnit(end, "dB")))) {
            if (reference.isPresent() && !decibels.isPresent()) {
                throw reference.error("this is the value of 0 dB. Set picture.decibels too, or use picture.window.");
            }
            return window.isPresent() ? linear(window) : WHOLE;
        }
        List<Double> levels = window.isPresent()
                ? ascending(window, Quantity.LEVEL)
                : List.of(hasRange ? -Math.abs(decibels.number(Quantity.LEVEL)) : -RANGE, 0.0);
        if (levels.get(0) < -WIDEST || levels.get(1) > WIDEST || (levels.get(0) >= 0 && !reference.isPresent())) {
            throw window.isPresent()
                    ? window.error("with decibels the window is in dB below the peak, such as [-40 dB, -6 dB].")
                    : decibels.error("give true, or a range from 1 to " + (int) WIDEST + " dB, such as 40 dB.");
        }
        return new DisplayWindow(
                Kind.DECIBELS,
                levels,
                reference.isPresent()
                        ? OptionalDouble.of(reference.positive(Quantity.PRESSURE))
                        : OptionalDouble.empty());
    }

    private static boolean hasUnit(ConfigValue value, String unit) {
        return Quantity.unit(value.text()).equals(unit);
    }

    private static DisplayWindow linear(ConfigValue window) {
        boolean isRelative = window.items().stream().anyMatch(end -> hasUnit(end, "%"));
        if (isRelative
                && window.items().stream().anyMatch(end -> !hasUnit(end, "%") && end.number(Quantity.PRESSURE) != 0)) {
            throw window.error("give both ends in per cent of the peak, such as [5 %, 60 %], or neither.");
        }
        return new DisplayWindow(
                isRelative ? Kind.RELATIVE : Kind.ABSOLUTE,
                ascending(window, Quantity.PRESSURE),
                OptionalDouble.empty());
    }

    private static List<Double> ascending(ConfigValue window, Quantity kind) {
        double[] ends = window.numbers(kind, 2);
        if (!(ends[0] < ends[1])) {
            throw window.error("the first end must be below the second. Write [low, high].");
        }
        return List.of(ends[0], ends[1]);
    }

    /**
     * Shows an image, or the slices through its peak and its projections.
     *
     * @param values [x, y] or [x, y, z]
     */
    HeatMap heatMap(String title, String symbol, NdArray values, List<Axis> axes, ColorMap colors) {
        List<Panel> panels =
                Panel.of(values, values, kind == Kind.DECIBELS || colors == ColorMap.SIGNED, Panel.peak(values), axes);
        if (ends.isEmpty()) {
            return new HeatMap(title, panels, colors, HeatMap.scale(symbol, colors, values.values()));
        }
        double peak = HeatMap.scale("", ColorMap.SIGNED, values.values()).high();
        if (kind != Kind.DECIBELS) {
            double unit = kind == Kind.RELATIVE ? peak : 1;
            return new HeatMap(title, panels, colors, new Axis(symbol, unit * ends.get(0), unit * ends.get(1)));
        }
        double zero = reference.orElse(peak);
        // Levels far below the window are raised, since interpolation would spread them over their neighbours.
        double floor = 2 * ends.get(0) - ends.get(1);
        return new HeatMap(
                title,
                panels.stream()
                        .map(panel -> panel.mapped(value -> Math.max(floor, 20 * Math.log10(Math.abs(value) / zero))))
                        .toList(),
                colors,
                new Axis("dB", ends.get(0), ends.get(1)));
    }

    /** Returns it as the script of a page reads it. */
    Map<String, Object> tree() {
        Map<String, Object> tree = Documents.of("kind", kind.name().toLowerCase(Locale.ROOT), "ends", ends);
        reference.ifPresent(value -> tree.put("reference", value));
        return tree;
    }
}
