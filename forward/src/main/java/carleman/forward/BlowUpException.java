package carleman.forward;

import java.util.Locale;

/** A simulated wave stopped being finite, and a smaller time step did not help. */
public final class BlowUpException extends ArithmeticException {
    /** When the wave blew up. */
    private final double time;

    BlowUpException(double time) {
        super(String.format(Locale.ROOT, "the wave blows up at t = %.3g", time));
        this.time = time;
    }

    /** Returns the time of the blow-up. */
    public double time() {
        return time;
    }
}
