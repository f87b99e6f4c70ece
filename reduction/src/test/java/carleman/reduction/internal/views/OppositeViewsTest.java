package carleman.reduction.internal.views;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Noise;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.WaveOperators;
import carleman.numerics.internal.Tensors;
import java.util.Collections;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The phase of the sensors, from the waves of small random sources. */
class OppositeViewsTest {

    private static final Medium UNIT = Medium.uniform(1);

    private static Stream<Sensors> arrays() {
        return Stream.of(
                Sensors.ring(2.5, 128),
                Sensors.arc(new double[] {0.2, 0}, 3, 1, Math.toRadians(260) / 120, 120),
                Sensors.onBoundary(Grid.of(Box.of(-1, 1, -1, 1), 41)),
                Sensors.bowl(new double[3], 2, 2 * Math.PI, 600));
    }

    private static Box box(Sensors sensors) {
        return new Box(Collections.nCopies(sensors.dimension(), new Interval(-1, 1)));
    }

    private static Traces traces(Sensors sensors) {
        Grid grid = Grid.of(box(sensors), sensors.dimension() == 2 ? 49 : 21);
        SplittableRandom random = new SplittableRandom(sensors.count());
        double[] values = new double[(int) grid.size()];
        for (int blob = 0; blob < 4; blob++) {
            double[] center = random.doubles(grid.dimension(), -0.4, 0.4).toArray();
            double width = 1.5 * grid.smallestSpacing();
            Tensors.add(
                    1,
                    Tensors.sample(
                            grid.coordinates(),
                            p -> Math.exp(-Tensors.sumOfSquares(Points.between(center, p)) / (2 * width * width)),
                            false),
                    values);
        }
        return Noise.gaussian(30, 1)
                .addTo(WaveOperators.traces(Image.of(grid, values), UNIT, sensors, new TimeAxis(5.5, 240)));
    }

    private static CrossSpectrum compared(Traces traces) {
        return new OppositeViews(traces, SensorLayout.of(traces.sensors()), UNIT, box(traces.sensors())).compare(1);
    }

    @ParameterizedTest
    @MethodSource("arrays")
    void aDelayAndAPhaseAreFoundAndRemoved(Sensors sensors) {
        Traces ideal = traces(sensors);
        assertThat(compared(ideal).bestDelay(frequency -> 0).delay()).isCloseTo(0, within(0.005));

        HighPass filter = new HighPass(2, 4);
        // Removing the opposite of a phase applies it.
        Traces heard = new SensorPhase(-0.2, frequency -> -filter.applyAsDouble(frequency)).removeFrom(ideal);
        CrossSpectrum spectrum = compared(heard);
        assertThat(spectrum.isSignificant(spectrum.groupDelay())).isTrue();
        assertThat(spectrum.bestDelay(filter).delay()).isCloseTo(0.2, within(0.005));

        double[] restored = SensorPhase.of(spectrum).removeFrom(heard).values();
        assertThat(Math.abs(Points.dot(restored, ideal.values()))
                        / Tensors.norm(restored)
                        / Tensors.norm(ideal.values()))
                .isGreaterThan(0.95);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void noiseHasNoSignificantPeak(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        CrossSpectrum spectrum = compared(Traces.of(
                Sensors.ring(2, 32 * seed),
                new TimeAxis(4, 200),
                DoubleStream.generate(random::nextGaussian)
                        .limit(32L * seed * 200)
                        .toArray()));
        assertThat(spectrum.isSignificant(spectrum.groupDelay())).isFalse();
    }
}
