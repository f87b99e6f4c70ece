package carleman.solver;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The Carleman weight exp(2λ |x − x0|^−β).
 *
 * @param lambda λ ≥ 0; zero turns the weight off
 * @param beta β &gt; 0
 * @param center x0, which must be farther than 1 from the domain; coordinates left out are zero
 */
public record CarlemanWeight(double lambda, double beta, List<Double> center) {
    /** The parameters of Nguyen's paper. On [−1, 1]² this weight is within 1e-8 of 1. */
    public static final CarlemanWeight PAPER = of(3, 10, 0, 9);

    /** Checks the ranges of the parameters. */
    public CarlemanWeight {
        center = List.copyOf(center);
        if (!(lambda >= 0) || !(beta > 0) || !Double.isFinite(lambda + beta)) {
            throw new IllegalArgumentException("the weight needs λ ≥ 0 and β > 0, but got " + lambda + " and " + beta);
        }
    }

    /** Returns the weight with x0 = {@code center}. */
    public static CarlemanWeight of(double lambda, double beta, double... center) {
        return new CarlemanWeight(lambda, beta, Arrays.stream(center).boxed().toList());
    }

    /** Returns the logarithm of the weight at a point. The weight itself can overflow. */
    public double log(double... point) {
        double square = 0;
        for (int axis = 0; axis < point.length; axis++) {
            square += (point[axis] - center(axis)) * (point[axis] - center(axis));
        }
        return 2 * lambda * Math.pow(square, -beta / 2);
    }

    /**
     * Returns the logarithm of the ratio of the largest to the smallest weight in a box.
     *
     * @throws IllegalArgumentException if x0 is within distance 1 of the box, where the Carleman estimate fails
     */
    public double logRatio(double[] low, double[] high) {
        double[] nearest = new double[low.length];
        double[] farthest = new double[low.length];
        double square = 0;
        for (int axis = 0; axis < low.length; axis++) {
            nearest[axis] = Math.max(low[axis], Math.min(high[axis], center(axis)));
            farthest[axis] = 2 * center(axis) > low[axis] + high[axis] ? low[axis] : high[axis];
            square += (nearest[axis] - center(axis)) * (nearest[axis] - center(axis));
        }
        if (!(square > 1)) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "x0 = %s is at distance %.3g from the domain, and must be farther than 1. Move it away.",
                    center,
                    Math.sqrt(square)));
        }
        return log(nearest) - log(farthest);
    }

    private double center(int axis) {
        return axis < center.size() ? center.get(axis) : 0;
    }
}
