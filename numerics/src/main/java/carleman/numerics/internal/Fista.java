package carleman.numerics.internal;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/**
 * Least squares with a total variation and a sign constraint, after Beck and Teboulle, "Fast gradient-based algorithms
 * for constrained total variation image denoising and deblurring problems". It always runs the full number of
 * iterations.
 *
 * @param shape that of x, the last axis fastest
 * @param totalVariation the weight of the total variation, as a fraction of the peak of Aᵀb
 */
public record Fista(int iterations, int[] shape, boolean nonnegative, double totalVariation)
        implements LeastSquaresSolver {
    private static final int POWER_ROUNDS = 15;

    /** The power method approaches ‖A‖² from below, and too long a step diverges. */
    private static final double STEP_MARGIN = 1.1;

    /** The power method starts from values between −1 and this, so that smooth vectors are present too. */
    private static final double START_HIGH = 1.2;

    @Override
    public double[] solve(LinearOperator a, double[] b, double[] support, DoubleConsumer misfits) {
        double size = Tensors.sumOfSquares(b);
        double step = 1 / (STEP_MARGIN * squaredNorm(a, support));
        double weight = totalVariation * step * Tensors.maxAbs(Tensors.multiply(a.adjoint(b), support));
        TotalVariation variation = new TotalVariation(shape);
        Consumer<double[]> constrain =
                x -> Arrays.setAll(x, i -> support[i] * (nonnegative ? Math.max(0, x[i]) : x[i]));
        double[] x = new double[support.length];
        double[] ahead = x.clone();
        for (int iteration = 0; iteration < iterations; iteration++) {
            double[] residual = a.apply(ahead);
            Tensors.add(-1, b, residual);
            misfits.accept(Math.sqrt(Tensors.sumOfSquares(residual) / size));
            Tensors.add(-step, Tensors.multiply(a.adjoint(residual), support), ahead);
            double[] next = variation.nearest(ahead, weight, constrain);
            double momentum = iteration / (iteration + 3.0);
            for (int i = 0; i < next.length; i++) {
                ahead[i] = next[i] + momentum * (next[i] - x[i]);
            }
            x = next;
        }
        return x;
    }

    /** Estimates ‖A‖² on the support, by the power method. */
    private static double squaredNorm(LinearOperator a, double[] support) {
        SplittableRandom random = new SplittableRandom(1);
        double[] vector = Arrays.stream(support)
                .map(inside -> inside * random.nextDouble(-1, START_HIGH))
                .toArray();
        for (int round = 0; round < POWER_ROUNDS; round++) {
            double[] unit = Tensors.scaled(1 / (Tensors.norm(vector) + Double.MIN_NORMAL), vector);
            vector = Tensors.multiply(a.adjoint(a.apply(unit)), support);
        }
        return Tensors.norm(vector) + Double.MIN_NORMAL;
    }
}
