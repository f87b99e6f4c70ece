package carleman.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Bricks;
import carleman.forward.internal.sensors.Reach;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The two short cuts of a large back-projection, each on one brick. */
class LargeVolumeTest {
    private static final int COUNT = 200;
    private static final SensorLayout BOWL = SensorLayout.of(Sensors.at(IntStream.range(0, COUNT)
            .mapToObj(s -> {
                double z = (s + 0.5) / COUNT - 1;
                double across = Math.sqrt(1 - z * z);
                return new double[] {across * Math.cos(2.4 * s), across * Math.sin(2.4 * s), z};
            })
            .toArray(double[][]::new)));

    private static Grid brick(double depth) {
        return Grid.of(Box.of(0.1, 0.17, -0.05, 0.01, depth, depth + 0.07), 12, 10, 11);
    }

    /** The deepest brick has sensors that are too near to interpolate. */
    @ParameterizedTest
    @ValueSource(doubles = {0.2, -0.4, -0.8})
    void weightsFromTheCornersAreNearlyThoseOfThePixels(double depth) {
        Bricks bricks = Bricks.of(brick(depth), 300);
        Bricks.Brick only = bricks.get(0);
        SensorLayout.Element[] elements = BOWL.elements().toArray(SensorLayout.Element[]::new);
        Weights.Rule rule = new Weights.Rule(elements, Optional.empty(), true);
        Weights exact = new Weights(rule, new Bearings(bricks, only), Optional.empty());
        Weights quick =
                new Weights(rule, new Bearings(bricks, only), Optional.of(new Bearings(bricks.corners(), only)));
        float[] missed = new float[bricks.size()];
        for (SensorLayout.Element element : elements) {
            float[] expected = exact.face(element);
            float[] found = quick.face(element);
            for (int i = 0; i < missed.length; i++) {
                missed[i] += Math.abs(found[i] - expected[i]);
            }
        }
        float[] view = exact.sums(false);
        assertThat(missed).containsExactly(new float[missed.length], within(0.02f * view[0]));
        assertThat(quick.sums(false)).containsExactly(view, within(0.01f * view[0]));
    }

    @Test
    void theNearestSampleOfDenseProfilesIsNearlyTheInterpolatedOne() {
        TimeAxis time = new TimeAxis(2, 201);
        Traces traces = Traces.of(
                BOWL.sensors(),
                time,
                IntStream.range(0, COUNT * time.samples())
                        .mapToDouble(i -> Math.cos(0.4 * (i % time.samples())))
                        .toArray());
        Profiles dense = new ProfileFilter(time, false, true).apply(traces);
        Bricks bricks = dense.bricks(brick(-0.3), 1);
        Reach reach = new Reach(bricks);
        reach.from(BOWL.sensors().position(7), bricks.get(0));
        float[] found = new float[bricks.size()];
        dense.read(7, reach, found);
        double[] exact = Tensors.sample(
                brick(-0.3).coordinates(), p -> Math.cos(0.4 * BOWL.sensors().distance(7, p) / time.step()), false);
        for (int i = 0; i < found.length; i++) {
            // Half a fine sample turns this wave by 0.025.
            assertThat(found[i] * dense.unit()).isCloseTo(exact[i], within(0.026));
        }
    }
}
