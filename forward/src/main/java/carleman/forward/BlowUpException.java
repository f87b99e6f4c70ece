package carleman.forward;

import carleman.numerics.internal.Units;

/**
 * A simulated wave stopped being finite, or steepened into a shock, and neither smaller steps nor a finer grid helped.
 */
public final class BlowUpException extends ArithmeticException {
    /** When the wave blew up. */
    private final double time;

    /** Whether it was a shock. */
    private final boolean shock;

    BlowUpException(double time, boolean shock) {
        super("the wave " + (shock ? "steepens into a shock that the grid cannot resolve" : "blows up") + " at t = "
                + Units.text(time, 3));
        this.time = time;
        this.shock = shock;
    }

    /** Returns the time of the blow-up. */
    public double time() {
        return time;
    }

    /** Returns whether the cause is B/A, which has steepened the wave beyond what can be resolved. */
    public boolean isShock() {
        return shock;
    }
}
