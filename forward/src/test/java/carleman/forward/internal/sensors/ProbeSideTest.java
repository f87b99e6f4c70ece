package carleman.forward.internal.sensors;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Sensors;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProbeSideTest {
    private static final Box SQUARE = Box.of(-1, 1, -1, 1);
    private static final Box CUBE = Box.of(-1, 1, -1, 1, -1, 1);

    @Test
    void oneSideOfABoxIsAProbeAndMoreAreNot() {
        for (Box box : List.of(SQUARE, CUBE)) {
            Grid grid = Grid.of(box, 5);
            for (int side = 0; side < 2 * box.dimension(); side++) {
                assertThat(ProbeSide.of(Sensors.onSides(grid, side), box)).hasValue(side);
            }
            assertThat(ProbeSide.of(Sensors.onSides(grid, 0, 1), box)).isEmpty();
            assertThat(ProbeSide.of(Sensors.onSides(grid, 0, 2), box)).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"60, 3", "145, 3", "180, -1", "270, -1"})
    void aShallowArcIsAProbe(double degrees, int side) {
        double span = Math.toRadians(degrees);
        Sensors arc = Sensors.arc(new double[2], 2, (Math.PI - span) / 2, span / 64, 65);
        assertThat(ProbeSide.of(arc, SQUARE).orElse(-1)).isEqualTo(side);
    }

    @Test
    void aRingAroundAVolumeIsNoProbe() {
        Sensors ring = Sensors.at(new double[] {2, 0, 0.1}, new double[] {0, 2, 0.1}, new double[] {-2, 0, 0.1});
        assertThat(ProbeSide.of(ring, CUBE)).isEmpty();
    }
}
