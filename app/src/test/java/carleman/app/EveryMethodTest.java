package carleman.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.testing.Cli;
import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.Backprojection;
import carleman.imaging.DelayAndSum;
import carleman.imaging.Estimate;
import carleman.imaging.Imager;
import carleman.imaging.ImagingMethod;
import carleman.imaging.IterativeFit;
import carleman.imaging.TimeReversal;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What must hold whichever method runs. */
class EveryMethodTest {
    private static final Box SQUARE = Box.of(-1, 1, -1, 1);
    private static final Grid PIXELS = Grid.of(SQUARE, 25);
    private static final Medium UNIT = Medium.uniform(1);
    private static final Simulation SHARP = blob(0.16);
    private static final TimeAxis TIME = new TimeAxis(2.8, 71);
    private static final Sensors RING = Sensors.ring(1.1, 64);
    private static final Traces TRACES = SHARP.pressure(RING, TIME);
    private static final Traces OTHER = blob(0.22).pressure(RING, TIME);

    private static Simulation blob(double width) {
        return Simulation.of(
                Grid.of(SQUARE, 41),
                UNIT,
                ScalarField.of(p ->
                        Math.exp(-(Math.pow(p[0] - 0.15, 2) + Math.pow(p[1] + 0.05, 2)) / (width * width))));
    }

    /** Reconstructs without the check, which does not change the image. */
    private static Image image(ImagingMethod method, Measurement frame, Medium medium, Grid pixels) {
        return method.prepare(medium, pixels).withoutCheck().run(frame).image();
    }

    static Stream<Named<ImagingMethod>> methods() {
        return Stream.of(
                        CarlemanMethod.DEFAULT,
                        Backprojection.DEFAULT,
                        TimeReversal.DEFAULT,
                        IterativeFit.DEFAULT.withIterations(8))
                .map(method -> Named.of(method.name(), method));
    }

    @ParameterizedTest
    @MethodSource("methods")
    void noFrameDependsOnAnother(ImagingMethod method) {
        Imager imager = method.prepare(UNIT, PIXELS);
        assertThat(imager.run(Frames.scaled(0, TRACES)).warnings())
                .anyMatch(warning -> warning.contains("zero everywhere"));
        Simulation smooth = blob(0.3);
        imager.run(smooth.pressure(RING, TIME));
        Traces fewer = TRACES.select(IntStream.range(1, RING.count()).toArray());
        for (Measurement frame : List.of(TRACES, fewer)) {
            assertThat(imager.run(frame).image().values())
                    .isEqualTo(image(method, frame, UNIT, PIXELS).values());
        }
        imager.run(smooth.cauchyData(PIXELS, TIME));
        CauchyData sharp = SHARP.cauchyData(PIXELS, TIME);
        assertThat(imager.run(sharp).image().values())
                .isEqualTo(image(method, sharp, UNIT, PIXELS).values());
    }

    @ParameterizedTest
    @MethodSource("methods")
    void thePixelsOnlySayWhereToLook(ImagingMethod method) {
        Estimate coarse = method.run(TRACES, UNIT, Grid.of(SQUARE, 7));
        Estimate fine = method.run(TRACES, UNIT, Grid.of(SQUARE, 301));
        assertThat(Image.sampling(fine.image(), coarse.image().grid()).values())
                .containsExactly(coarse.image().values(), within(1e-6));
        assertThat(coarse.history()).isEqualTo(fine.history());
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aLinearWaveMayHaveAnyAmplitude(ImagingMethod method) {
        Measurement frame = SHARP.cauchyData(PIXELS, TIME);
        Estimate plain = method.run(frame, UNIT, PIXELS);
        for (double unit : new double[] {1e160, 1e-170}) {
            Estimate scaled = method.run(Frames.scaled(unit, frame), UNIT, PIXELS);
            assertThat(Tensors.scaled(1 / unit, scaled.image().values()))
                    .containsExactly(plain.image().values(), within(1e-6));
            assertThat(scaled.trusted()).isTrue();
            assertThat(scaled.warnings()).isEqualTo(plain.warnings());
        }
    }

    /** The same traces, from sensors that are listed in another order, turned, moved, and measured in other units. */
    @ParameterizedTest
    @MethodSource("methods")
    void orderRotationShiftAndUnitsDoNotMatter(ImagingMethod method) {
        Cli.assumeSlowTests();
        Random random = new Random(3);
        List<Sensors> layouts = new ArrayList<>(List.of(
                Sensors.arc(new double[] {0.03, 0.01}, 1.13, 0.1, 2 * Math.PI / 61, 61),
                Sensors.arc(new double[2], 1.13, 0.1, 0.09, 50),
                Sensors.onBoundary(PIXELS)));
        if (!(method instanceof CarlemanMethod)) {
            layouts.add(Sensors.line(new double[] {-0.93, 1.03}, new double[] {1.01, 1.07}, 30));
        }
        for (Sensors sensors : layouts) {
            Traces traces = SHARP.pressure(sensors, TIME);
            Image expected = image(method, traces, UNIT, PIXELS);
            List<Integer> order =
                    new ArrayList<>(IntStream.range(0, sensors.count()).boxed().toList());
            Collections.shuffle(order, random);
            Traces shuffled = traces.select(order.stream().mapToInt(s -> s).toArray());
            double length = Math.pow(10, -4 * random.nextDouble());
            double speed = 1 + 2000 * random.nextDouble();
            double x = 5 * random.nextGaussian();
            double y = 5 * random.nextGaussian();
            Sensors moved = Sensors.at(IntStream.range(0, sensors.count())
                    .mapToObj(shuffled.sensors()::position)
                    .map(p -> new double[] {length * (x - p[1]), length * (y + p[0])})
                    .toArray(double[][]::new));
            Grid pixels = Grid.of(Box.of(length * (x - 1), length * (x + 1), length * (y - 1), length * (y + 1)), 25);
            Image turned = method.run(
                            Traces.of(
                                    moved,
                                    new TimeAxis(TIME.duration() * length / speed, TIME.samples()),
                                    shuffled.values()),
                            Medium.uniform(speed),
                            pixels)
                    .image();
            Image back = Image.of(
                    PIXELS,
                    IntStream.range(0, 25 * 25)
                            .mapToDouble(i -> turned.at(24 - i % 25, i / 25))
                            .toArray());
            // Time reversal starts from a level that is read off one of each two neighbours, and the sixty steps that
            // complete an arc amplify rounding.
            assertThat(back.relativeError(expected))
                    .as("layout " + layouts.indexOf(sensors))
                    .isLessThan(
                            method instanceof TimeReversal
                                            || (method instanceof CarlemanMethod
                                                    && !SensorLayout.of(sensors).isClosed())
                                    ? 1e-4
                                    : 1e-5);
        }
    }

    /** The pixels cannot follow a turn by any angle, so here the source stays and the ring turns. */
    @ParameterizedTest
    @MethodSource("methods")
    void aRingMayStartAtAnyAngle(ImagingMethod method) {
        Image upright = method.run(TRACES, UNIT, PIXELS).image();
        Sensors turned = Sensors.arc(new double[2], 1.1, new Random(5).nextDouble(), -2 * Math.PI / 64, 64);
        assertThat(method.run(SHARP.pressure(turned, TIME), UNIT, PIXELS)
                        .image()
                        .relativeError(upright))
                .isLessThan(5e-3);
    }

    /** More frames than go at once, of all sizes, with a dead channel in one and a shorter record in another. */
    @ParameterizedTest
    @MethodSource("ofFrames")
    void framesTogetherGetTheImagesThatTheyGetAlone(ImagingMethod method, int count) {
        List<Traces> frames = new ArrayList<>(IntStream.range(0, count)
                .mapToObj(i -> Traces.of(
                        RING, TIME, Tensors.scaled(Math.pow(-7, i), Tensors.sum(TRACES.values(), i, OTHER.values()))))
                .toList());
        frames.add(1, TRACES.select(IntStream.range(1, RING.count()).toArray()));
        frames.add(Frames.until(TRACES, 2.5));
        List<Estimate> together = method.prepare(UNIT, PIXELS).runAll(frames);
        assertThat(together).hasSameSizeAs(frames);
        for (int i = 0; i < frames.size(); i++) {
            assertThat(together.get(i).image().values())
                    .isEqualTo(method.run(frames.get(i), UNIT, PIXELS).image().values());
        }
    }

    static Stream<Arguments> ofFrames() {
        return Stream.of(
                Arguments.of(Backprojection.DEFAULT, 13),
                Arguments.of(Backprojection.DEFAULT.withEnvelope(true), 4),
                Arguments.of(Backprojection.DEFAULT.with(new DelayAndSum(1, DelayAndSum.Apodisation.HANN, true)), 4),
                Arguments.of(CarlemanMethod.DEFAULT, 2));
    }
}
