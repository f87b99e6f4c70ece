package carleman.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.Noise;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import carleman.reduction.Conditioning;
import carleman.reduction.internal.traces.SourceSupport;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The support and the model of the sensors, against exact waves. */
class IterativeFitTest {
    private static final Medium UNIT = Medium.uniform(1);
    private static final double[] NEAR = {1, 0.07, 0.1, 0.2};
    private static final Blobs PAIR = new Blobs(NEAR, new double[] {0.7, 0.1, -0.2, -0.1});
    private static final Grid PIXELS = Grid.of(Box.of(-0.6, 0.6, -0.6, 0.6), 25);
    private static final TimeAxis TIME = new TimeAxis(3.6, 145);
    private static final Sensors RING = Sensors.ring(1.4, 64);

    @Test
    void aSourceOutsideTheViewDoesNoHarmWhereverItLies() {
        Random random = new Random(2);
        for (int trial = 0; trial < 6; trial++) {
            double angle = 7 * random.nextDouble();
            double distance = 0.6 + 0.4 * random.nextDouble();
            Blobs source =
                    new Blobs(NEAR, new double[] {5, 0.08, distance * Math.cos(angle), distance * Math.sin(angle)});
            Sensors sensors =
                    trial % 2 == 0 ? RING : RING.select(IntStream.range(0, 46).toArray());
            Grid view = Grid.of(Box.of(-0.1, 0.3, 0, 0.35), 15);
            assertThat(source.error(IterativeFit.DEFAULT.run(source.traces(sensors, TIME), UNIT, view)))
                    .as("trial " + trial)
                    .isLessThan(0.02);
        }
    }

    @Test
    void noiseAndASpikeAreNoSources() {
        Traces traces = Noise.gaussian(15, 1).addTo(PAIR.traces(RING, TIME));
        Arrays.setAll(
                traces.values(), i -> traces.values()[i] + 0.2 + 5 * Math.exp(-(i % 145) / 1.5) * Math.cos(i % 145));
        assertThat(SourceSupport.of(Optional.empty(), traces, SensorLayout.of(RING), UNIT, PIXELS.box())
                        .box())
                .isEqualTo(PIXELS.box());
    }

    @Test
    void aStatedSupportIsKeptTo() {
        Blobs source = new Blobs(NEAR);
        Estimate estimate = IterativeFit.DEFAULT
                .withSupport(Box.of(-0.25, 0.45, -0.15, 0.55))
                .run(source.traces(RING, TIME), UNIT, PIXELS);
        assertThat(estimate.image().at(2, 2)).isZero();
        assertThat(source.error(estimate)).isLessThan(0.005);
    }

    @Test
    void aLineSeesMostOfACompactSource() {
        Traces traces = PAIR.traces(Sensors.line(new double[] {-1.5, -0.6}, new double[] {1.5, -0.6}, 61), TIME);
        assertThat(PAIR.error(IterativeFit.DEFAULT.run(traces, UNIT, PIXELS))).isLessThan(0.06);
    }

    @Test
    void wideSensorsAreModelled() {
        Sensors ring = Sensors.ring(0.8, 48);
        double[] mean = new double[48 * TIME.samples()];
        for (int piece = -5; piece <= 5; piece++) {
            double turn = 0.5 * piece / 11 / 0.8;
            Sensors moved = Sensors.at(Arrays.stream(SensorLayout.positions(ring))
                    .map(p -> new double[] {p[0] - turn * p[1], p[1] + turn * p[0]})
                    .toArray(double[][]::new));
            Tensors.add(1 / 11.0, PAIR.traces(moved, TIME).values(), mean);
        }
        Traces traces = Traces.of(ring, TIME, mean);
        assertThat(PAIR.error(IterativeFit.DEFAULT.run(traces, UNIT, PIXELS))).isGreaterThan(0.08);
        assertThat(PAIR.error(IterativeFit.DEFAULT.withSensorWidth(0.5).run(traces, UNIT, PIXELS)))
                .isLessThan(0.01);
    }

    @Test
    void aLongPulseIsModelledOrDeconvolved() {
        double[] pulse = DoubleStream.generate(() -> 7).limit(13).toArray();
        double[] sharp = PAIR.traces(RING, TIME).values();
        double[] blurred = new double[sharp.length];
        Arrays.setAll(
                blurred,
                i -> IntStream.rangeClosed(-6, 6)
                                .mapToDouble(j -> sharp[i - i % 145 + Math.max(0, Math.min(144, i % 145 + j))])
                                .sum()
                        / 13);
        Traces traces = Noise.gaussian(40, 1).addTo(Traces.of(RING, TIME, blurred));
        Conditioning response = Conditioning.NONE.withImpulseResponse(pulse, 6);
        Traces inPhase = response.apply(traces, PIXELS.box(), 1);
        assertThat(PAIR.error(IterativeFit.DEFAULT.run(inPhase, UNIT, PIXELS))).isGreaterThan(0.3);
        assertThat(PAIR.error(IterativeFit.DEFAULT.withImpulseResponse(pulse).run(inPhase, UNIT, PIXELS)))
                .isLessThan(0.03);

        for (Conditioning steps : List.of(response.withDeconvolution(), response.withDeconvolution(0.02))) {
            assertThat(PAIR.error(Backprojection.DEFAULT.run(steps.apply(traces, PIXELS.box(), 1), UNIT, PIXELS)))
                    .isLessThan(0.1);
        }
    }
}
