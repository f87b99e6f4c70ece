package carleman.numerics.internal;

import java.util.Locale;

/** Refuses a job that cannot fit, before it allocates. */
public final class Memory {
    private static final double LONGEST_ARRAY = Integer.MAX_VALUE - 16.0;

    /** A job needs more memory than this virtual machine may take. */
    public static final class Exceeded extends IllegalArgumentException {
        Exceeded(String message) {
            super(message);
        }
    }

    private Memory() {}

    /**
     * Throws unless {@code arrays} arrays of {@code length} doubles fit in the heap.
     *
     * @param job what needs them, as the subject of a sentence
     * @param mend how to make the job smaller
     */
    public static void require(String job, double arrays, double length, String mend) {
        double needed = 8 * arrays * length;
        double available = 0.85 * Runtime.getRuntime().maxMemory();
        if (needed > available) {
            throw new Exceeded(String.format(
                    Locale.ROOT,
                    "%s needs about %.3g GB of memory, and %.3g GB are available. %s, or give Java more memory (-Xmx).",
                    job,
                    needed / 1e9,
                    available / 1e9,
                    mend));
        }
        if (length > LONGEST_ARRAY) {
            throw new Exceeded(job + " needs more memory in one array than Java can address. " + mend + ".");
        }
    }
}
