package carleman.app.internal.report;

import carleman.forward.Box;
import carleman.forward.Interval;
import carleman.numerics.internal.Units;
import java.util.List;
import java.util.stream.IntStream;

/** A labelled range, in the unit in which it is shown. */
public record Axis(String label, double low, double high) {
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

    /** Writes a position with the axis' name and unit, as in "x = 2 mm". */
    String at(double position) {
        String[] parts = label.split(" \\(|\\)", -1);
        // A value that is zero up to rounding is shown as 0.
        double shown = Math.abs(position) < 1e-9 * (high - low) ? 0 : position;
        return parts[0] + " = " + Units.text(shown, 4) + (parts.length > 1 ? " " + parts[1] : "");
    }

    /** Returns the positions of {@code count} evenly spaced points. */
    public double[] points(int count) {
        return IntStream.range(0, count)
                .mapToDouble(i -> low + (high - low) * i / (count - 1))
                .toArray();
    }

    /** Returns round values in the range, at most about {@code count} of them. */
    double[] ticks(int count) {
        double rough = (high - low) / count;
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
        double first = Math.ceil(low / step - 1e-6);
        return IntStream.rangeClosed(0, count)
                .mapToDouble(i -> (first + i) * step)
                .filter(v -> v <= high + 1e-6 * step)
                .toArray();
    }

    double share(double value) {
        return (value - low) / (high - low);
    }
}
