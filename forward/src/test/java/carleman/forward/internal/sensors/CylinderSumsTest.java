package carleman.forward.internal.sensors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Tensors;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Volumes with this many columns that they are summed over cylinders. */
class CylinderSumsTest {
    private static final double WIDTH = 0.17;
    private static final double[] CENTER = {0.1, -0.15, 0.05};
    private static final TimeAxis TIME = new TimeAxis(4, 81);

    /** Beside the volume, above it, inside it, and on the line through two corners. */
    private static final double[][] POSITIONS = {{2, 0.3, 0.1}, {0.1, -0.1, -1.7}, {0.5, 0.45, 0.3}, {-1.5, -1.5, -1.2}
    };

    @ParameterizedTest
    @CsvSource({"33, 33, 25", "41, 35, 32"})
    void aGaussianGivesItsExactWaveAndTheAdjointIsExact(int x, int y, int z) {
        Grid grid = Grid.of(Box.of(-1, 1, -1, 1, -0.8, 0.8), x, y, z);
        LinearOperator wave = WaveOperators.radial(grid, Medium.uniform(1), Sensors.at(POSITIONS), TIME);
        double[] source =
                Tensors.sample(grid.coordinates(), point -> bell(Tensors.norm(Points.between(CENTER, point))), false);
        double[] exact = new double[POSITIONS.length * TIME.samples()];
        for (int i = 0; i < exact.length; i++) {
            double r = Tensors.norm(Points.between(CENTER, POSITIONS[i / TIME.samples()]));
            double t = i % TIME.samples() * TIME.step();
            exact[i] = ((r - t) * bell(r - t) + (r + t) * bell(r + t)) / (2 * r);
        }
        assertThat(Tensors.norm(Tensors.sum(wave.apply(source), -1, exact))).isLessThan(2e-3 * Tensors.norm(exact));
        double[] data = WaveOperators.traces(Image.of(grid, source), Medium.uniform(1), Sensors.at(POSITIONS), TIME)
                .values();
        assertThat(Tensors.norm(Tensors.sum(data, -1, exact)))
                .as("simulated data, which take no short cut")
                .isLessThan(0.7 * Tensors.norm(Tensors.sum(wave.apply(source), -1, exact)));

        SplittableRandom random = new SplittableRandom(x);
        double[] image = random.doubles(source.length, -1e-50, 1e-50).toArray();
        double[] traces = random.doubles(exact.length, -1e50, 1e50).toArray();
        double[] recorded = wave.apply(image);
        assertThat(Kernels.FASTEST.dot(image.length, image, 0, wave.adjoint(traces), 0))
                .isCloseTo(
                        Kernels.FASTEST.dot(recorded.length, recorded, 0, traces, 0),
                        within(1e-6 * Tensors.norm(recorded) * Tensors.norm(traces)));
    }

    private static double bell(double distance) {
        return Math.exp(-distance * distance / (2 * WIDTH * WIDTH));
    }
}
