package carleman.numerics.internal;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * Writes numbers as their user would.
 *
 * @param si whether lengths are metres and times seconds; otherwise the units are the user's own, and have no names
 */
public record Units(boolean si) {
    /** Sound speeds between these are in metres a second: no other consistent units make sound that fast. */
    private static final double SLOWEST_SI = 100;

    private static final double FASTEST_SI = 1e4;

    /** Returns the units that a sound speed suggests. */
    public static Units of(double soundSpeed) {
        return new Units(soundSpeed > SLOWEST_SI && soundSpeed < FASTEST_SI);
    }

    public String length(double value) {
        return text(value, 1e-3, "mm", 4);
    }

    public String time(double value) {
        return text(value, 1e-6, "us", 3);
    }

    public String speed(double value) {
        return text(value, 1, "m/s", 4);
    }

    public String frequency(double value) {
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
