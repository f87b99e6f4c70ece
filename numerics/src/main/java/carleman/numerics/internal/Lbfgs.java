package carleman.numerics.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Function;

/**
 * Minimises a smooth function of many unknowns by the limited-memory BFGS method, with a backtracking line search. See
 * Nocedal and Wright, "Numerical Optimization", algorithms 7.4 and 7.5. The unknowns should be scaled to about 1.
 */
public final class Lbfgs {
    /** The number of earlier steps that approximate the Hessian. */
    private static final int MEMORY = 20;

    /** A step is accepted if it gains this fraction of what its slope promises (Armijo's rule). */
    private static final double SUFFICIENT = 1e-4;

    private static final int MOST_BACKTRACKS = 8;

    /** The value of a function at a point, and its gradient. */
    public record Evaluation(double value, double[] gradient) {}

    /** A step, the change of the gradient over it, and their dot product. */
    private record Step(double[] move, double[] turn, double curvature) {}

    private Lbfgs() {}

    /** Returns the point after this many steps, or an earlier one from which no step descends. */
    public static double[] minimise(Function<double[], Evaluation> function, double[] start, int steps) {
        Deque<Step> history = new ArrayDeque<>();
        double[] point = start;
        Evaluation here = function.apply(point);
        for (int step = 0; step < steps; step++) {
            double[] direction = direction(here.gradient, history);
            double slope = dot(direction, here.gradient);
            if (!(slope < 0)) {
                break;
            }
            double length = 1;
            Evaluation there = function.apply(Tensors.sum(point, length, direction));
            for (int tries = 0; !(there.value <= here.value + SUFFICIENT * length * slope); tries++) {
                if (tries == MOST_BACKTRACKS) {
                    return point;
                }
                length /= 3;
                there = function.apply(Tensors.sum(point, length, direction));
            }
            double[] move = Tensors.scaled(length, direction);
            double[] turn = Tensors.sum(there.gradient, -1, here.gradient);
            // A step along which the function is concave would make the Hessian indefinite.
            if (dot(move, turn) > 0) {
                history.addFirst(new Step(move, turn, dot(move, turn)));
            }
            if (history.size() > MEMORY) {
                history.removeLast();
            }
            point = Tensors.sum(point, length, direction);
            here = there;
        }
        return point;
    }

    /** Returns minus the inverse Hessian times the gradient. Without any history that has the length 1. */
    private static double[] direction(double[] gradient, Deque<Step> history) {
        if (history.isEmpty()) {
            return Tensors.scaled(-1 / (Tensors.norm(gradient) + Double.MIN_NORMAL), gradient);
        }
        Step[] steps = history.toArray(Step[]::new);
        double[] direction = Tensors.scaled(-1, gradient);
        double[] weights = new double[steps.length];
        for (int i = 0; i < steps.length; i++) {
            weights[i] = dot(steps[i].move, direction) / steps[i].curvature;
            Tensors.add(-weights[i], steps[i].turn, direction);
        }
        Tensors.scale(direction, 0, direction.length, steps[0].curvature / Tensors.sumOfSquares(steps[0].turn));
        for (int i = steps.length - 1; i >= 0; i--) {
            Tensors.add(weights[i] - dot(steps[i].turn, direction) / steps[i].curvature, steps[i].move, direction);
        }
        return direction;
    }

    private static double dot(double[] x, double[] y) {
        return Kernels.FASTEST.dot(x.length, x, 0, y, 0);
    }
}
