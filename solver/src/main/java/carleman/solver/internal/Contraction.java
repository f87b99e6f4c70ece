package carleman.solver.internal;

import carleman.solver.Convergence;
import carleman.solver.Convergence.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/**
 * Iterates u ↦ Φ(u) to a fixed point: Algorithm 1 of Nguyen, "The Carleman contraction mapping method for quasilinear
 * elliptic equations with over-determined boundary data", with optional {@link Anderson} acceleration.
 *
 * @param tolerance stops when ‖Φ(u) − u‖ is at most this share of ‖Φ(u)‖
 * @param threshold also stops when ‖Φ(u) − u‖, in the arrays' Euclidean norm, is at most this
 * @param growthLimit gives up when the change has grown by this factor. Under a strong weight Φ contracts in the
 *     weighted norm only, and the plain norm may grow a long way first.
 */
public record Contraction(
        double tolerance, double threshold, int maxIterations, boolean accelerated, double growthLimit) {
    private static final int DEPTH = 5;
    private static final int PATIENCE = 8;
    private static final double SETTLED = 1e-3;

    /** Where an iteration ended or, if it did not converge, the iterate that changed least. */
    public record FixedPoint(double[] values, Convergence convergence) {}

    /** Returns how many arrays of unknowns an iteration holds. */
    public int arrays() {
        return accelerated ? 5 + 2 * DEPTH : 3;
    }

    /** Runs the iteration, and tells {@code progress} each relative change. */
    public FixedPoint solve(ContractionMap phi, DoubleConsumer progress) {
        double[] iterate = phi.start();
        int size = iterate.length;
        double[] image = new double[size];
        double[] best = iterate.clone();
        Anderson anderson = new Anderson(accelerated ? DEPTH : 0);
        List<Double> relative = new ArrayList<>();
        List<Double> absolute = new ArrayList<>();
        double least = Double.POSITIVE_INFINITY;
        int sinceLeast = 0;
        Status status = Status.EXHAUSTED;
        while (status == Status.EXHAUSTED && relative.size() < maxIterations) {
            phi.apply(iterate, image);
            // From here on the iterate's array holds u − Φ(u).
            Kernels.FASTEST.add(size, -1, image, 0, iterate, 0);
            double change = Math.sqrt(Kernels.FASTEST.dot(size, iterate, 0, iterate, 0));
            double share = change == 0 ? 0 : change / Math.sqrt(Kernels.FASTEST.dot(size, image, 0, image, 0));
            if (!Double.isFinite(change)) {
                status = Status.DIVERGED;
                break;
            }
            absolute.add(change);
            relative.add(share);
            progress.accept(share);
            sinceLeast++;
            if (change < least || share <= tolerance) {
                least = change;
                sinceLeast = 0;
                System.arraycopy(image, 0, best, 0, size);
            }
            if (share <= tolerance || change <= threshold) {
                status = Status.CONVERGED;
            } else if (sinceLeast >= PATIENCE && share < SETTLED && change < 10 * least) {
                status = Status.STALLED;
            } else if (change > growthLimit * absolute.get(0)) {
                status = Status.DIVERGED;
            } else {
                anderson.advance(iterate, image);
            }
        }
        double factor = factor(absolute);
        if (status == Status.EXHAUSTED && factor > 1.01) {
            status = Status.DIVERGED;
        }
        return new FixedPoint(best, new Convergence(status, relative, factor));
    }

    private static double factor(List<Double> changes) {
        int last = changes.size() - 1;
        return last < 1 ? Double.NaN : Math.pow(changes.get(last) / changes.get(last / 2), 1.0 / (last - last / 2));
    }
}
