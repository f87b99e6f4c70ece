package carleman.app;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Noise;
import carleman.forward.Nonlinearity;
import carleman.forward.ScalarField;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cauchy data at reflecting walls. The wave of a source and its mirror images in free space is the wave between walls. */
class WallTest {
    private static final Grid GRID = Grid.of(Box.of(-1, 1, -1, 1), 33);
    private static final Medium LINEAR = Medium.uniform(1);
    private static final Medium CUBIC = LINEAR.with(Nonlinearity.of(w -> -w * w * w));

    private static double source(double x, double y) {
        return 2.5 * Math.exp(-(Math.pow(x - 0.2, 2) + Math.pow(y + 0.1, 2)) / 0.05);
    }

    /** @param sign 1 for hard walls, −1 for soft ones */
    private static CauchyData betweenWalls(Medium medium, int sign) {
        DoubleUnaryOperator mirror = x -> Math.abs(x) <= 1 ? x : 2 * Math.signum(x) - x;
        ScalarField images = ScalarField.of(p -> (Math.abs(p[0]) <= 1 ? 1 : sign)
                * (Math.abs(p[1]) <= 1 ? 1 : sign)
                * source(mirror.applyAsDouble(p[0]), mirror.applyAsDouble(p[1])));
        return Simulation.of(Image.sampling(images, Grid.of(Box.of(-3, 3, -3, 3), 97)), medium)
                .cauchyData(GRID, new TimeAxis(1.9, 61));
    }

    @ParameterizedTest
    @CsvSource({
        "1, true, 0, 0.002",
        "-1, true, 0, 0.002",
        "1, false, 0, 0.001",
        "-1, false, 0, 0.001",
        "1, true, 0.05, 0.02",
        "-1, true, 0.05, 0.02"
    })
    void aWallIsNoFault(int sign, boolean cubic, double noise, double tolerance) {
        Medium medium = cubic ? CUBIC : LINEAR;
        Result result =
                Reconstruction.of(medium, GRID).run(Noise.uniform(noise, 1).addTo(betweenWalls(medium, sign)));
        assertThat(result.image().relativeError(Image.sampling(ScalarField.of(p -> source(p[0], p[1])), GRID)))
                .isLessThan(tolerance);
        assertThat(result.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void aWrongEquationIsStillFoundAtAWall(int sign) {
        Result result = Reconstruction.of(LINEAR.with(Nonlinearity.of(w -> -w * w * w - 6 * w)), GRID)
                .with(Settings.DEFAULT.withRemedies(false))
                .run(betweenWalls(CUBIC, sign));
        assertThat(result.trusted()).isFalse();
    }
}
