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
 * The least of a misfit over a unit cube, and how well it is defined. Each axis is scanned, since timing has many local
 * minima; commons-math's optimisers then descend from the best.
 */
public final class BoundedMinimiser {
    /** The optimisers stop at this share of a range, or after so many trials times the square of the unknowns. */
    private static final double PRECISION = 2e-4;

    /** The width of one unknown alone may be less, or clean data would hide how far the others make up for it. */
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

    /** Descends from a point that is within about {@code reach} of the least. */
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
            // The trials ran out, or the misfit is flat. The best so far stands, and its uncertainty tells.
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
     * How far each unknown can move before the misfit is a twentieth larger.
     *
     * @param alone while the others are held
     * @param together while they make up for it
     */
    public record Widths(double[] alone, double[] together) {}

    /** Measures the curvature about the least, as a matrix H in misfit² = least + δᵀHδ. */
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
