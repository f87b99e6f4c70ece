package carleman.numerics.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/**
 * The search for the minimum of a cost along one parameter. Every fit of a sound speed or of the timing uses it.
 *
 * <p>Such costs have many local minima, so a search starts with a {@link #scan} or a {@link #descend descent} on a grid.
 * The minimum is then located between the grid points, cheaply by a {@link Samples#vertex parabola} or accurately by
 * {@link #refine}. {@link BoundedMinimiser} continues from such searches for several parameters at once.
 *
 * @param <T> the result of one evaluation
 * @param evaluation evaluates the model at a value of the parameter
 * @param cost reads the cost from that result
 */
public record LineSearch<T>(DoubleFunction<T> evaluation, ToDoubleFunction<T> cost) {
    /** The evaluations after which Brent's method is stopped. It usually needs about ten. */
    static final int MOST_EVALUATIONS = 30;

    /** A descent ends after this many steps, even if the cost is still falling. */
    private static final int MOST_STEPS = 8;

    /** The results and costs at evenly spaced positions. */
    public record Samples<T>(double[] positions, List<T> results, double[] costs) {

        /** Returns the index of the lowest cost, or the first of several equal ones. */
        public int lowest() {
            return IntStream.range(0, costs.length)
                    .reduce((a, b) -> costs[b] < costs[a] ? b : a)
                    .orElseThrow();
        }

        /** Returns the indices of the local minima, the lowest first. An end of the range can be one of them. */
        public List<Integer> minima() {
            return IntStream.range(0, costs.length)
                    .filter(i -> costs[i] <= costs[Math.max(0, i - 1)]
                            && costs[i] <= costs[Math.min(costs.length - 1, i + 1)])
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> costs[i]))
                    .toList();
        }

        public boolean isEnd(int index) {
            return index == 0 || index == costs.length - 1;
        }

        /** Returns the position of the vertex of the parabola through a local minimum and its two neighbours. */
        public double vertex(int index) {
            return isEnd(index) ? positions[index] : positions[index] + offset(index) * (positions[1] - positions[0]);
        }

        /** Interpolates a quantity of the results quadratically at that vertex. */
        public double atVertex(int index, ToDoubleFunction<T> quantity) {
            double here = quantity.applyAsDouble(results.get(index));
            if (isEnd(index)) {
                return here;
            }
            double x = offset(index);
            return here
                    + x * (1 + x) / 2 * (quantity.applyAsDouble(results.get(index + 1)) - here)
                    - x * (1 - x) / 2 * (quantity.applyAsDouble(results.get(index - 1)) - here);
        }

        private double offset(int index) {
            return vertexOffset(costs[index - 1], costs[index], costs[index + 1]);
        }
    }

    /** Returns the search for the minimum of a plain function. */
    public static LineSearch<Double> of(DoubleUnaryOperator function) {
        return new LineSearch<>(function::applyAsDouble, Double::doubleValue);
    }

    /**
     * Returns the vertex of the parabola through three evenly spaced costs, in steps from the middle one. It is 0 unless
     * the middle cost is the lowest.
     */
    public static double vertexOffset(double below, double middle, double above) {
        double curvature = below - 2 * middle + above;
        return middle <= Math.min(below, above) && curvature > 0 ? (below - above) / (2 * curvature) : 0;
    }

    /** Evaluates the model at evenly spaced positions, on all threads if the stream is parallel. */
    public Samples<T> scan(DoubleStream positions) {
        boolean parallel = positions.isParallel();
        double[] at = positions.toArray();
        DoubleStream each = Arrays.stream(at);
        return samples(
                at, (parallel ? each.parallel() : each).mapToObj(evaluation).toList());
    }

    /** Evaluates the model at both ends of a range and at the points that divide it into equal steps. */
    public Samples<T> scan(double low, double high, int steps) {
        return scan(IntStream.rangeClosed(0, steps).mapToDouble(i -> low + (high - low) * i / steps));
    }

    /**
     * Steps downhill until neither neighbour is lower. The result holds that point between its neighbours, or only the
     * last point if the steps ran out, so its middle index is the minimum.
     */
    public Samples<T> descend(double start, double step) {
        Map<Integer, T> known = new HashMap<>();
        Function<int[], Samples<T>> at = indices -> samples(
                Arrays.stream(indices).mapToDouble(i -> start + i * step).toArray(),
                Arrays.stream(indices)
                        .mapToObj(i -> known.computeIfAbsent(i, n -> evaluation.apply(start + n * step)))
                        .toList());
        int index = 0;
        while (Math.abs(index) < MOST_STEPS) {
            Samples<T> near = at.apply(new int[] {index - 1, index, index + 1});
            if (near.costs[1] <= Math.min(near.costs[0], near.costs[2])) {
                return near;
            }
            index += near.costs[2] < near.costs[0] ? 1 : -1;
        }
        return at.apply(new int[] {index});
    }

    /**
     * Runs Brent's method between two bounds, and returns the best result that it met. It minimises the square of the
     * cost, because the square of a misfit is close to a parabola even where the misfit itself falls to zero.
     *
     * @param precision the absolute tolerance of the position
     * @param abandon ends the search early. It receives the number of iterations and all results so far.
     */
    public T refine(double start, double low, double high, double precision, BiPredicate<Integer, List<T>> abandon) {
        List<T> results = new ArrayList<>();
        try {
            new BrentOptimizer(1e-9, precision, (iteration, before, now) -> abandon.test(iteration, results))
                    .optimize(
                            new MaxEval(MOST_EVALUATIONS),
                            new UnivariateObjectiveFunction(x -> {
                                T result = evaluation.apply(x);
                                results.add(result);
                                return Math.pow(cost.applyAsDouble(result), 2);
                            }),
                            GoalType.MINIMIZE,
                            new SearchInterval(low, high, start));
        } catch (MathIllegalStateException ignored) {
            // The evaluations ran out, so the best result so far is returned.
        }
        return Collections.min(results, Comparator.comparingDouble(cost));
    }

    private Samples<T> samples(double[] positions, List<T> results) {
        return new Samples<>(
                positions, results, results.stream().mapToDouble(cost).toArray());
    }
}
