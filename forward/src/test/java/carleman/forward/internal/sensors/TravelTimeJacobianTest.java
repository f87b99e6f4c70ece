package carleman.forward.internal.sensors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.numerics.internal.Tensors;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TravelTimeJacobianTest {
    private static final Grid GRID = Grid.of(Box.of(-1, 1, -0.8, 0.8), 41, 29);

    private static double[] bump(double height, double x, double y) {
        return Tensors.sample(
                GRID.coordinates(), p -> height * Math.exp(-12 * Math.pow(Math.hypot(p[0] - x, p[1] - y), 2)), false);
    }

    private static double dot(float[] a, float[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
    }

    @ParameterizedTest
    @CsvSource({"1.5, 0.3, -0.08", "-1.2, -1.2, 0.06", "0.01, 0.7, -0.05", "0, -2, 0"})
    void itIsTheDerivativeOfTheTravelTimesAndHasAnAdjoint(double x, double y, double contrast) {
        double[] sensor = {x, y};
        double[] index = Tensors.sum(Tensors.sample(GRID.coordinates(), p -> 1, false), 1, bump(contrast, 0.1, 0));
        double[] change = bump(1, -0.2, 0.1);
        TravelTimeJacobian jacobian = new TravelTimeJacobian(GRID, index, sensor);
        float[] exact = jacobian.apply(Tensors.floats(change));
        double[] moved = Eikonal.detours(GRID, Tensors.sum(index, 1e-6, change), sensor);
        for (int i = 0; i < exact.length; i++) {
            assertThat((moved[i] - jacobian.detours()[i]) / 1e-6 - exact[i]).isBetween(-1e-4, 1e-4);
        }

        float[] weights =
                Tensors.floats(new SplittableRandom(2).doubles(exact.length).toArray());
        float[] adjoint = new float[exact.length];
        jacobian.addAdjoint(weights.clone(), adjoint);
        assertThat(dot(adjoint, Tensors.floats(change))).isCloseTo(dot(weights, exact), withinPercentage(0.001));
    }
}
