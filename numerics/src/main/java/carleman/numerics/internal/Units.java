package carleman.numerics.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/**
 * Writes numbers as their user would.
 *
 * @param si whether lengths are metres and times seconds; otherwise the units are the user's own, and have no names
 */
public record Units(boolean si) {
    /** Sound speeds between these are in metres a second: no other consistent units make sound that fast. */
    private static final double SLOWEST_SI = 100;

    private static final double FASTEST_SI = 1e4;

    /** A number keeps a unit down to this fraction of it. */
    private static final double LEAST = 0.01;

    /** Returns the units that a sound speed suggests. */
    public static Units of(double soundSpeed) {
        return new Units(soundSpeed > SLOWEST_SI && soundSpeed < FASTEST_SI);
    }

    /** Returns a number with a few significant digits, and no more characters than they need. */
    public static String text(double value, int digits) {
        if (!Double.isFinite(value) || value == 0) {
            return value == 0 ? "0" : Double.isNaN(value) ? "n/a" : Double.toString(value);
        }
        BigDecimal rounded =
                new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        return exponent >= -3 && exponent < 6
                ? rounded.toPlainString()
                : rounded.movePointLeft(exponent).toPlainString() + "e" + exponent;
    }

    public String length(double value) {
        return scaled(value, 4, 1e-9, List.of("nm", "um", "mm", "m"), 2);
    }

    public String time(double value) {
        return time(value, 3);
    }

    public String time(double value, int digits) {
        return scaled(value, digits, 1e-9, List.of("ns", "us", "ms", "s"), 1);
    }

    public String speed(double value) {
        return speed(value, 4);
    }

    public String speed(double value, int digits) {
        return text(value, digits) + (si ? " m/s" : "");
    }

    public String frequency(double value) {
        return scaled(value, 4, 1, List.of("Hz", "kHz", "MHz", "GHz"), 2);
    }

    /** Writes a number in the usual one of units that grow a thousandfold, or in the nearest that keeps it short. */
    private String scaled(double value, int digits, double smallest, List<String> names, int usual) {
        if (!si) {
            return text(value, digits);
        }
        int unit = usual;
        double shown = value / (smallest * Math.pow(1000, usual));
        for (; Math.abs(shown) >= 1000 && unit < names.size() - 1; unit++) {
            shown /= 1000;
        }
        for (; shown != 0 && Math.abs(shown) < LEAST && unit > 0; unit--) {
            shown *= 1000;
        }
        return text(shown, digits) + " " + names.get(unit);
    }

    /** Returns a finite number rounded to some significant digits, so that a setting made from it reads well. */
    public static double rounded(double value, int digits) {
        return BigDecimal.valueOf(value).round(new MathContext(digits)).doubleValue();
    }
}
