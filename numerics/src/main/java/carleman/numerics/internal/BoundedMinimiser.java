package carleman.numerics.internal;

import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;

/**
 * Minimises a misfit over the unit cube, starting near the minimum, and estimates the uncertainty of the result. One
 * unknown is refined by a {@link LineSearch}, and several by Powell's BOBYQA.
 */
public final class BoundedMinimiser {
    /** The optimisers stop at this precision, as a fraction of a range. */
    private static final double PRECISION = 2e-4;

    /**
     * The lower bound on the uncertainty of one unknown with the others fixed. It is below the precision so that a
     * trade-off between unknowns still shows with noise-free data.
     */
    private static final double NARROWEST = PRECISION / 4;

    /** The uncertainty is the change that raises the squared misfit by this share. */
    private static final double RISE = 0.1;

    /** The curvature is measured over a step that doubles the squared misfit, as far as these bounds allow. */
    private static final double SHORTEST_STEP = 1e-3;

    private static final double LONGEST_STEP = 0.2;

    /** Returns the search along one axis through a point. */
    public static LineSearch<Double> along(ToDoubleFunction<double[]> misfit, double[] through, int axis) {
        return LineSearch.of(x -> misfit.applyAsDouble(placed(through, axis, x)));
    }

    private final ToDoubleFunction<double[]> misfit;
    private double[] best;
    private double least = Double.POSITIVE_INFINITY;

    /** Minimises from a start that is within about {@code reach} of the minimum. */
    public BoundedMinimiser(ToDoubleFunction<double[]> misfit, double[] start, double reach) {
        this.misfit = misfit;
        best = start.clone();
        try {
            if (start.length == 1) {
                LineSearch.of(x -> tried(new double[] {x}))
                        .refine(
                                start[0],
                                Math.max(0, start[0] - reach),
                                Math.min(1, start[0] + reach),
                                PRECISION,
                                (steps, all) -> false);
            } else {
                new BOBYQAOptimizer((start.length + 1) * (start.length + 2) / 2, reach / 2, PRECISION)
                        .optimize(
                                new MaxEval(LineSearch.MOST_EVALUATIONS * start.length * start.length),
                                new ObjectiveFunction(point -> Math.pow(tried(point), 2)),
                                GoalType.MINIMIZE,
                                new InitialGuess(start),
                                new SimpleBounds(
                                        new double[start.length],
                                        DoubleStream.generate(() -> 1)
                                                .limit(start.length)
                                                .toArray()));
            }
        } catch (MathIllegalStateException ignored) {
            // The evaluations ran out, or the misfit is flat. The best point so far is kept, and its uncertainty will
            // be large.
        }
    }

    private double tried(double[] point) {
        double value = misfit.applyAsDouble(point);
        if (value * value < least) {
            least = value * value;
            best = point.clone();
        }
        return value;
    }

    private double square(double[] point) {
        return Math.pow(misfit.applyAsDouble(point), 2);
    }

    /** Returns a point with another coordinate along one axis. */
    public static double[] placed(double[] point, int axis, double position) {
        double[] placed = point.clone();
        placed[axis] = position;
        return placed;
    }

    private static double[] moved(double[] point, int axis, double step) {
        return placed(point, axis, point[axis] + step);
    }

    public double[] best() {
        return best.clone();
    }

    /**
     * How far each unknown can move before the misfit is 5 % larger.
     *
     * @param alone with the other unknowns fixed
     * @param together with the other unknowns refitted
     */
    public record Widths(double[] alone, double[] together) {}

    /** Estimates the uncertainties from the matrix H of the quadratic model misfit² = minimum + δᵀHδ. */
    public Widths widths() {
        int n = best.length;
        double[] steps = new double[n];
        double[] rises = new double[n];
        for (int i = 0; i < n; i++) {
            double step = Math.sqrt(SHORTEST_STEP * LONGEST_STEP);
            double rise = square(moved(best, i, inward(i, step))) - least;
            steps[i] = inward(
                    i,
                    Math.max(
                            SHORTEST_STEP,
                            Math.min(LONGEST_STEP, step * Math.sqrt(least / Math.max(rise, Double.MIN_NORMAL)))));
            rises[i] = square(moved(best, i, steps[i])) - least;
        }
        Matrix scaled = Matrix.zero(n, n);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                double entry = i == j
                        ? rises[i]
                        : (square(moved(moved(best, i, steps[i]), j, steps[j])) - least - rises[i] - rises[j]) / 2;
                scaled.values()[i * n + j] = entry;
                scaled.values()[j * n + i] = entry;
            }
        }
        Matrix.Eigensystem axes = scaled.eigensystem();
        double[] alone = new double[n];
        double[] together = new double[n];
        for (int i = 0; i < n; i++) {
            for (int k = 0; k < n; k++) {
                together[i] += Math.pow(axes.vectors().get(k, i), 2) / Math.max(axes.values()[k], Double.MIN_NORMAL);
            }
            alone[i] = Math.max(NARROWEST, width(steps[i], 1 / Math.max(rises[i], Double.MIN_NORMAL)));
            together[i] = Math.max(PRECISION, width(steps[i], together[i]));
        }
        return new Widths(alone, together);
    }

    private double inward(int axis, double step) {
        return best[axis] < 0.5 ? step : -step;
    }

    private double width(double step, double inverseRise) {
        return Math.min(1, Math.abs(step) * Math.sqrt((RISE * least + Double.MIN_NORMAL) * inverseRise));
    }
}
