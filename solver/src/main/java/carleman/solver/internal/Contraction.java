package carleman.solver.internal;

import carleman.numerics.internal.Tensors;
import carleman.solver.Convergence;
import carleman.solver.Convergence.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.ObjDoubleConsumer;

/**
 * Iterates u ↦ Φ(u) to a fixed point: Algorithm 1 of Nguyen, "The Carleman contraction mapping method for quasilinear
 * elliptic equations with over-determined boundary data", with optional {@link Anderson} acceleration.
 *
 * @param tolerance stops when ‖Φ(u) − u‖ is at most this fraction of ‖Φ(u)‖
 * @param threshold also stops when ‖Φ(u) − u‖, in the arrays' Euclidean norm, is at most this
 * @param patience stops after this many iterations without a new smallest change. Under a strong weight Φ contracts in
 *     the weighted norm only, and the plain norm may grow for a long time first.
 */
public record Contraction(double tolerance, double threshold, int maxIterations, boolean accelerated, int patience) {

    private static final double GROWTH_LIMIT = 1e12;
    private static final int STALL_STEPS = 8;
    private static final double SETTLED = 1e-3;

    /** The final iterate or, if the iteration did not converge, the iterate that changed least. */
    public record FixedPoint(double[] values, Convergence convergence) {}

    /** Returns how many arrays of this many unknowns an iteration holds at most. */
    public int arrays(double size) {
        return accelerated ? 5 + 2 * depth(size) : 3;
    }

    /**
     * Returns the depth of Anderson acceleration. A greater depth solves stronger nonlinearities, so it is as large as
     * 400 MB allow.
     */
    private static int depth(double size) {
        return (int) Math.max(5, Math.min(20, 2.5e7 / size));
    }

    /** Runs the iteration, and tells {@code progress} each relative change. */
    public FixedPoint solve(ContractionMap phi, DoubleConsumer progress) {
        return observe(phi, (image, change) -> progress.accept(change));
    }

    /** Runs the iteration, and shows {@code observer} each Φ(u), in an array that is reused, with its relative change. */
    public FixedPoint observe(ContractionMap phi, ObjDoubleConsumer<double[]> observer) {
        double[] iterate = phi.start();
        int size = iterate.length;
        double[] image = new double[size];
        double[] best = iterate.clone();
        Anderson anderson = new Anderson(accelerated ? depth(size) : 0);
        List<Double> relative = new ArrayList<>();
        List<Double> absolute = new ArrayList<>();
        double least = Double.POSITIVE_INFINITY;
        int sinceLeast = 0;
        Status status = Status.EXHAUSTED;
        while (status == Status.EXHAUSTED && relative.size() < maxIterations && sinceLeast < patience) {
            phi.apply(iterate, image);
            // From here on the iterate's array holds u − Φ(u).
            Tensors.add(-1, image, iterate);
            iterate = phi.weighted(iterate);
            double change = Tensors.norm(iterate);
            double norm = Tensors.norm(phi.weighted(image));
            double share = change == 0 ? 0 : change / norm;
            if (!Double.isFinite(change + norm)) {
                status = Status.DIVERGED;
                break;
            }
            absolute.add(change);
            relative.add(share);
            observer.accept(image, share);
            sinceLeast++;
            if (change < least || share <= tolerance) {
                least = change;
                sinceLeast = 0;
                System.arraycopy(image, 0, best, 0, size);
            }
            if (share <= tolerance || change <= threshold) {
                status = Status.CONVERGED;
            } else if (sinceLeast >= STALL_STEPS && share < SETTLED && change < 10 * least) {
                status = Status.STALLED;
            } else if (change > GROWTH_LIMIT * absolute.get(0)) {
                status = Status.DIVERGED;
            } else {
                anderson.advance(iterate, image);
            }
        }
        // Small fluctuations at the end do not reflect the contraction factor, so they are excluded for a stalled
        // iteration.
        double stallLevel = status == Status.STALLED ? 10 * least : 0;
        double factor = factor(
                absolute.stream().takeWhile(change -> change >= stallLevel).toList());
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
