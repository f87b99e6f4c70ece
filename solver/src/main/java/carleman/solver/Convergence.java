package carleman.solver;

import java.util.List;

/**
 * How an iteration u ↦ Φ(u) went.
 *
 * @param changes ‖Φ(u) − u‖ / ‖Φ(u)‖ in L², for each iteration
 * @param contractionFactor the geometric mean of the ratio of successive ‖Φ(u) − u‖ over the later half of the
 *     iterations, or NaN if there was only one. Under acceleration it is smaller than the factor of Φ itself.
 */
public record Convergence(Status status, List<Double> changes, double contractionFactor) {
    /** Why the iteration ended. */
    public enum Status {
        /** The change fell below the tolerance. */
        CONVERGED,
        /** The change settled below 1e-3 but above the tolerance, as it does when the nonlinearity has a jump. */
        STALLED,
        /** The iterations ran out while the change was neither settled nor growing. */
        EXHAUSTED,
        /** The iterates grew, or stopped being finite. */
        DIVERGED
    }

    /** Copies the list. */
    public Convergence {
        changes = List.copyOf(changes);
    }

    /** Returns the number of times that Φ was applied to an iterate. */
    public int iterations() {
        return changes.size();
    }

    /** Returns whether a fixed point was reached, to the tolerance or as nearly as the nonlinearity allows. */
    public boolean settled() {
        return status == Status.CONVERGED || status == Status.STALLED;
    }
}
