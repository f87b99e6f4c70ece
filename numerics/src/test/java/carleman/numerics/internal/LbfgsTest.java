package carleman.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class LbfgsTest {
    @Test
    void itFindsTheMinimumOfRosenbrocksFunction() {
        double[] found = Lbfgs.minimise(
                p -> {
                    double valley = p[1] - p[0] * p[0];
                    return new Lbfgs.Evaluation(100 * valley * valley + (1 - p[0]) * (1 - p[0]), new double[] {
                        -400 * valley * p[0] - 2 * (1 - p[0]), 200 * valley
                    });
                },
                new double[] {-1.2, 1},
                100);
        assertThat(found).containsExactly(new double[] {1, 1}, within(1e-6));
    }

    @Test
    void itSolvesAnIllConditionedQuadratic() {
        double[] curvatures = new SplittableRandom(1)
                .doubles(30, 0, 3)
                .map(e -> Math.pow(10, e))
                .toArray();
        double[] start = new double[30];
        Arrays.fill(start, 1);
        double[] found = Lbfgs.minimise(
                x -> {
                    double[] gradient = Tensors.multiply(x.clone(), curvatures);
                    return new Lbfgs.Evaluation(Kernels.FASTEST.dot(30, x, 0, gradient, 0) / 2, gradient);
                },
                start,
                200);
        assertThat(Tensors.maxAbs(found)).isLessThan(1e-4);
    }

    @Test
    void itStaysWhereNoStepDescends() {
        double[] start = {3};
        assertThat(Lbfgs.minimise(x -> new Lbfgs.Evaluation(1, new double[1]), start, 5))
                .containsExactly(3);
        assertThat(Lbfgs.minimise(x -> new Lbfgs.Evaluation(x[0] == 3 ? 1 : Double.NaN, new double[] {1}), start, 5))
                .containsExactly(3);
    }
}
