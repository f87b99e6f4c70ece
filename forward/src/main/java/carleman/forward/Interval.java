package carleman.forward;

/** The closed interval from {@code low} to {@code high}. */
public record Interval(double low, double high) {
    /** Checks that the bounds are finite and ascending. */
    public Interval {
        if (!(low < high) || !Double.isFinite(high - low)) {
            throw new IllegalArgumentException("an interval needs low < high, but got [" + low + ", " + high + "]");
        }
    }

    /** Returns high − low. */
    public double length() {
        return high - low;
    }

    /** Returns the midpoint. */
    public double center() {
        return (low + high) / 2;
    }
}
