package carleman.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Tensors;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpeedMapTest {
    private static final Box BOX = Box.of(-1, 1, -1, 1);
    private static final TimeAxis TIME = new TimeAxis(2.8, 141);
    private static final ScalarField DISC =
            ScalarField.of(p -> 1 / (1 + Math.exp((Math.hypot(p[0], p[1]) - 0.8) / 0.02)));

    private static Blobs vessels(int count) {
        SplittableRandom random = new SplittableRandom(5);
        return new Blobs(Stream.generate(
                        () -> new double[] {1, 0.04, random.nextDouble(-0.55, 0.55), random.nextDouble(-0.55, 0.55)})
                .limit(count)
                .toArray(double[][]::new));
    }

    private static Sensors arc(double degrees, int count) {
        return Sensors.arc(new double[2], 1.5, 0.3, Math.toRadians(degrees) / count, count);
    }

    private static SpeedMap search(Traces traces, Optional<ScalarField> outline) {
        Interval range = new Interval(0.9, 1.1);
        return SpeedMap.search(
                List.of(traces),
                BOX,
                new BodyFocus.Known(OptionalDouble.of(1), OptionalDouble.empty(), outline),
                range,
                range,
                done -> {});
    }

    @ParameterizedTest
    @CsvSource({"360, BATH", "270, DELAY"})
    void theGradientMatchesFiniteDifferences(double degrees, SpeedMapStage.Timing timing) {
        Traces traces = vessels(6).traces(arc(degrees, 48), TIME);
        Image contrast = Image.sampling(ScalarField.of(p -> 0.03 * Math.sin(3 * p[0] + p[1])), Grid.of(BOX, 17));
        BodyRegion body =
                BodyRegion.of(DISC, SensorLayout.of(traces.sensors()), BOX).orElseThrow();
        SpeedMapStage stage = new SpeedMapStage(traces, new SpeedModel(1, DISC, contrast, 0.01, 0), body, 6, timing);
        SplittableRandom random = new SplittableRandom(3);
        int count = stage.unknowns() + 1;
        double[] point = random.doubles(count, -0.1, 0.1).toArray();
        double[] gradient = stage.objective(point).gradient();
        // Each direction moves either all nodes or one of the last four unknowns.
        for (int scalar = 0; scalar <= 4; scalar++) {
            double[] direction = scalar == 0 ? random.doubles(count, -0.2, 0.2).toArray() : new double[count];
            direction[count - Math.max(1, scalar)] = Math.signum(scalar);
            double step = 0.005;
            double difference =
                    (stage.objective(Tensors.sum(point, step, direction)).value()
                                    - stage.objective(Tensors.sum(point, -step, direction))
                                            .value())
                            / (2 * step);
            assertThat(Kernels.FASTEST.dot(count, gradient, 0, direction, 0))
                    .as("direction %d", scalar)
                    .isCloseTo(difference, withinPercentage(2));
        }
    }

    @Test
    void vesselsInAUniformMediumShowNoOrgansAndNoSkin() {
        SpeedMap map = search(vessels(12).traces(arc(360, 64), TIME), Optional.empty());
        assertThat(map.soundSpeed().isUniform()).isTrue();
        assertThat(map.bathSpeed()).isEqualTo(1);
        assertThat(map.warnings()).anyMatch(warning -> warning.contains("no skin"));
    }

    @Test
    void aScanWithoutFeaturesLeavesTheMapUndetermined() {
        SpeedMap map = search(new Blobs(new double[] {1, 0.25, 0, 0}).traces(arc(360, 32), TIME), Optional.of(DISC));
        assertThat(map.undetermined()).isGreaterThan(0.9);
        assertThat(map.warnings()).anyMatch(warning -> warning.contains("do not determine"));
    }

    @Test
    void sensorsWithoutOppositeViewsAreRefused() {
        for (Sensors sensors : List.of(arc(180, 32), Sensors.line(new double[] {-1, 1.2}, new double[] {1, 1.2}, 32))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> search(vessels(1).traces(sensors, TIME), Optional.empty()))
                    .withMessageContaining("needs opposite views");
        }
    }
}
