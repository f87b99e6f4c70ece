package carleman.imaging.internal;

import carleman.forward.Interval;
import carleman.forward.Medium;
import java.math.BigDecimal;
import java.math.MathContext;

/**
 * Writes numbers as their user would.
 *
 * @param si whether lengths are metres and times seconds; otherwise the units are the user's own, and have no names
 */
public record Units(boolean si) {
    /** Sound speeds between these are in metres a second: no other consistent units make sound that fast. */
    private static final Interval SPEEDS_IN_SI = new Interval(100, 1e4);

    public static Units of(Medium medium) {
        return new Units(
                medium.backgroundSpeed() > SPEEDS_IN_SI.low() && medium.backgroundSpeed() < SPEEDS_IN_SI.high());
    }

    String length(double value) {
        return text(value, 1e-3, "mm", 4);
    }

    String time(double value) {
        return text(value, 1e-6, "us", 3);
    }

    String speed(double value) {
        return text(value, 1, "m/s", 4);
    }

    String frequency(double value) {
        return text(value, 1e6, "MHz", 4);
    }

    private String text(double value, double unit, String name, int digits) {
        return new BigDecimal(si ? value / unit : value)
                        .round(new MathContext(digits))
                        .stripTrailingZeros()
                        .toPlainString()
                + (si ? " " + name : "");
    }
}
