package carleman.app.internal.report;

import carleman.forward.Box;
import carleman.forward.Interval;
import carleman.numerics.internal.Units;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * A labelled range, in the unit in which it is shown.
 *
 * @param probe the end at which a probe lies. Pictures put that end at the top, so that depth runs down.
 */
public record Axis(String label, double low, double high, End probe) {
    /** An end of an axis. */
    public enum End {
        NONE,
        LOW,
        HIGH;

        /** Returns the end that a stored word names. Results of earlier releases name none. */
        public static End of(Object word) {
            return word.equals("low") ? LOW : word.equals("high") ? HIGH : NONE;
        }

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Axis(String label, double low, double high) {
        this(label, low, high, End.NONE);
    }

    /** Returns an axis of lengths. In SI they are shown in millimetres, or micrometres if they are tiny. */
    public static Axis length(String name, Interval range, boolean si, double size) {
        double unit = !si || size > 2 ? 1 : size < 5e-4 ? 1e-6 : 1e-3;
        return new Axis(
                name + (!si ? "" : unit == 1 ? " (m)" : unit == 1e-3 ? " (mm)" : " (µm)"),
                range.low() / unit,
                range.high() / unit);
    }

    /** Returns an axis of times. In SI they are shown in microseconds. */
    public static Axis time(double duration, boolean si) {
        return new Axis(si ? "t (µs)" : "t", 0, si ? duration * 1e6 : duration);
    }

    /** Returns the axes of a box, named by the letters of a text. */
    public static List<Axis> of(Box box, String names, boolean si) {
        return IntStream.range(0, box.dimension())
                .mapToObj(a -> length(names.substring(a, a + 1), box.axis(a), si, box.halfWidth()))
                .toList();
    }

    /** Returns axes with a probe on one side, from 0 to 5 for x−, x+, y−, y+, z− and z+, or on none. */
    public static List<Axis> withProbe(List<Axis> axes, OptionalInt side) {
        return IntStream.range(0, axes.size())
                .mapToObj(a -> new Axis(
                        axes.get(a).label,
                        axes.get(a).low,
                        axes.get(a).high,
                        side.orElse(-1) == 2 * a ? End.LOW : side.orElse(-1) == 2 * a + 1 ? End.HIGH : End.NONE))
                .toList();
    }

    /** Returns the axis from the bottom of a picture to its top. It descends if a probe lies at its low end. */
    Axis upward() {
        return probe == End.LOW ? new Axis(label, /* low= */ high, /* high= */ low) : this;
    }

    /** Returns the name of its unit after a space, or nothing. */
    String unit() {
        return label.endsWith(")") ? " " + label.substring(label.lastIndexOf('(') + 1, label.length() - 1) : "";
    }

    /** Converts a length from metres, or from the configuration's own unit, to the unit of this axis. */
    double shown(double length) {
        return length * Map.of(" mm", 1e3, " µm", 1e6).getOrDefault(unit(), 1.0);
    }

    double span() {
        return Math.abs(high - low);
    }

    /** Writes a position with the axis' name and unit, as in "x = 2 mm". */
    String at(double position) {
        // A value that is zero up to rounding is shown as 0.
        double shown = Math.abs(position) < 1e-9 * span() ? 0 : position;
        return label.split(" \\(", -1)[0] + " = " + Units.text(shown, 4) + unit();
    }

    /** Returns the positions of {@code count} evenly spaced points. */
    public double[] points(int count) {
        return IntStream.range(0, count)
                .mapToDouble(i -> low + (high - low) * i / (count - 1))
                .toArray();
    }

    /** Returns the least of 1, 2, 5, 10, 20, … that divides the range into at most {@code count} steps. */
    double step(double count) {
        double rough = span() / count;
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        return power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
    }

    /** Returns round values in the range, at most about {@code count} of them. */
    double[] ticks(int count) {
        double step = step(count);
        double first = Math.ceil(Math.min(low, high) / step - 1e-6);
        return IntStream.rangeClosed(0, count)
                .mapToDouble(i -> (first + i) * step)
                .filter(v -> v <= Math.max(low, high) + 1e-6 * step)
                .toArray();
    }

    double share(double value) {
        return (value - low) / (high - low);
    }
}
