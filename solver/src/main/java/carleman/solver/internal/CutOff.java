package carleman.solver.internal;

/** The cut-off χ_M, which makes a nonlinearity Lipschitz and leaves a solution bounded by M in C¹ unchanged. */
public final class CutOff {
    private CutOff() {}

    /** Returns χ_M F, where χ_M falls smoothly from 1 at size M to 0 at 2M. Beyond that F may be anything, NaN too. */
    public static double apply(double value, double size, double bound) {
        double s = size / bound - 1;
        return s <= 0 ? value : s >= 1 ? 0 : value * (1 - s * s * (3 - 2 * s));
    }
}
