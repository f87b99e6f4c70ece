package carleman.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.DelayTable;
import carleman.forward.internal.sensors.GridBlocks;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The two short cuts of a large back-projection, each on one block. */
class LargeVolumeTest {
    private static final int COUNT = 200;
    private static final SensorLayout BOWL = SensorLayout.of(Sensors.at(IntStream.range(0, COUNT)
            .mapToObj(s -> {
                double z = (s + 0.5) / COUNT - 1;
                double across = Math.sqrt(1 - z * z);
                return new double[] {across * Math.cos(2.4 * s), across * Math.sin(2.4 * s), z};
            })
            .toArray(double[][]::new)));

    private static Grid block(double depth) {
        return Grid.of(Box.of(0.1, 0.17, -0.05, 0.01, depth, depth + 0.07), 12, 10, 11);
    }

    /** The deepest block has sensors that are too near to interpolate. */
    @ParameterizedTest
    @ValueSource(doubles = {0.2, -0.4, -0.8})
    void weightsFromTheCornersAreNearlyThoseOfThePixels(double depth) {
        GridBlocks blocks = GridBlocks.of(block(depth), 300);
        GridBlocks.Block only = blocks.get(0);
        SensorLayout.Element[] elements = BOWL.elements().toArray(SensorLayout.Element[]::new);
        BackprojectionWeights.Rule rule = new BackprojectionWeights.Rule(elements, Optional.empty(), true);
        BackprojectionWeights exact =
                new BackprojectionWeights(rule, new SensorPixelGeometry(blocks, only), Optional.empty());
        BackprojectionWeights quick = new BackprojectionWeights(
                rule,
                new SensorPixelGeometry(blocks, only),
                Optional.of(new SensorPixelGeometry(blocks.corners(), only)));
        float[] missed = new float[blocks.size()];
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
        UpsampledTraces dense = new BackprojectionFilter(time, false, true).apply(traces);
        GridBlocks blocks = dense.blocks(block(-0.3), 1);
        DelayTable reach = new DelayTable(blocks);
        reach.from(BOWL.sensors().position(7), blocks.get(0));
        float[] found = new float[blocks.size()];
        dense.read(7, reach, found);
        double[] exact = Tensors.sample(
                block(-0.3).coordinates(), p -> Math.cos(0.4 * BOWL.sensors().distance(7, p) / time.step()), false);
        for (int i = 0; i < found.length; i++) {
            // Half a fine sample turns this wave by 0.025.
            assertThat(found[i] * dense.unit()).isCloseTo(exact[i], within(0.026));
        }
    }
}
