package carleman.io.internal;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The sampling that a column of times describes.
 *
 * @param axis the axis of the array along which time runs
 * @param first the time of the first sample, in steps
 * @param step in seconds if the heading has a unit, and otherwise in the unit of the file
 * @param irregular the first sample that is unevenly spaced, counted from 1, or 0
 */
public record TimeBase(int axis, double first, double step, Heading heading, int irregular) {
    /** What the column's heading says. */
    public enum Heading {
        NOTHING,
        /** A heading that is not known to mean time. */
        OTHER,
        TIME,
        UNIT
    }

    private static final Pattern NAME = Pattern.compile(
            "(?iu)(t|times?|zeit|temps|tiempo|tempo|x-axis|(micro|nano|milli)?sec(ond)?s?)([^\\p{L}\\d]\\D*)?");
    private static final Pattern UNIT =
            Pattern.compile("(?iu)(?<!\\p{L})(m|milli|u|µ|μ|micro|n|nano|p|pico)?(s|sec|secs|seconds?)(?!\\p{L})");
    private static final Pattern LAST_UNIT = Pattern.compile("(?<!/)" + UNIT.pattern() + "[)\\]]?$");
    private static final Map<String, Double> PREFIXES =
            Map.of("", 1.0, "m", 1e-3, "milli", 1e-3, "n", 1e-9, "nano", 1e-9, "p", 1e-12, "pico", 1e-12);

    /** Rounding in print may move a time by this fraction of a step. */
    private static final double ROUNDING = 0.45;

    /** A start within this fraction of a whole number of steps is rounded to it. */
    private static final double WHOLE = 0.02;

    /** Returns whether a heading is that of times. With a digit, as in t12, it would label one sample. */
    static boolean isName(String heading) {
        return NAME.matcher(heading).matches();
    }

    /** Returns whether a heading ends with a unit of time, as "Source Second" and "X (us)" do. */
    static boolean endsWithUnit(String heading) {
        return LAST_UNIT.matcher(heading).find();
    }

    /** Returns the seconds in the unit of time that a heading names, or 1 if it names none. */
    static double seconds(String heading) {
        Matcher unit = UNIT.matcher(heading);
        return unit.find()
                ? PREFIXES.getOrDefault(
                        Objects.requireNonNullElse(unit.group(1), "").toLowerCase(Locale.ROOT), 1e-6)
                : 1;
    }

    /** Fits a line to rising times, which averages out their rounding. */
    static TimeBase of(int axis, String heading, double[] times) {
        double middle = (times.length - 1) / 2.0;
        double mean = Arrays.stream(times).average().orElseThrow();
        double step = IntStream.range(0, times.length)
                        .mapToDouble(i -> (i - middle) * (times[i] - mean))
                        .sum()
                / IntStream.range(0, times.length)
                        .mapToDouble(i -> (i - middle) * (i - middle))
                        .sum();
        double first = mean / step - middle;
        IntPredicate jumps = i -> Math.abs((times[i] - times[i - 1]) / step - 1) > 2 * ROUNDING;
        IntPredicate drifts = i -> Math.abs(times[i] / step - first - i) > ROUNDING;
        int irregular = IntStream.concat(
                        IntStream.range(1, times.length).filter(jumps),
                        IntStream.range(0, times.length).filter(drifts))
                .findFirst()
                .orElse(-1);
        boolean hasUnit = UNIT.matcher(heading).find();
        return new TimeBase(
                axis,
                Math.abs(first - Math.rint(first)) < WHOLE ? Math.rint(first) : first,
                step * seconds(heading),
                hasUnit
                        ? Heading.UNIT
                        : isName(heading) ? Heading.TIME : heading.isEmpty() ? Heading.NOTHING : Heading.OTHER,
                irregular + 1);
    }

    public boolean hasUnit() {
        return heading == Heading.UNIT;
    }

    /** Returns whether the column can be taken for times without being compared with a stated rate. */
    public boolean isRecognised() {
        return heading != Heading.OTHER;
    }

    /** Returns whether the column merely counts the samples. */
    boolean counts() {
        return !hasUnit() && Math.abs(step - 1) < 1e-9;
    }

    /** Returns whether the first samples of another time base coincide with those of this one. */
    boolean agrees(TimeBase other, int samples) {
        return Math.abs(first - other.first) <= 0.5
                && Math.abs(other.step / step - 1) * samples <= 0.5
                && (irregular == 0) == (other.irregular == 0);
    }

    TimeBase along(int otherAxis) {
        return new TimeBase(otherAxis, first, step, heading, irregular);
    }
}
