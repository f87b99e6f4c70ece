package carleman.forward.internal.sensors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Sensors;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SensorLayoutTest {
    @Test
    void tellsRingsArcsBoxesAndLinesApart() {
        assertThat(SensorLayout.of(Sensors.ring(3, 64)))
                .isInstanceOf(RingLayout.class)
                .matches(SensorLayout::isClosed);
        RingLayout arc = (RingLayout) SensorLayout.of(Sensors.arc(new double[2], 3, 2, 0.02, 101));
        assertThat(arc.isClosed()).isFalse();
        assertThat(arc.hasOppositeViews()).isFalse();
        assertThat(arc.view()).isCloseTo(2, within(1e-9));
        assertThat(SensorLayout.of(Sensors.line(new double[] {0, 0}, new double[] {3, 4}, 64)
                                .select(30, 63, 5, 0))
                        .describe())
                .isEqualTo("a line");
        assertThat(((BoxLayout) SensorLayout.of(Sensors.onBoundary(Grid.of(Box.of(0, 1, 0, 1), 20))))
                        .grid()
                        .counts())
                .containsExactly(20, 20);
    }

    /** By the divergence theorem, the flux of x through a closed surface is its dimension times its volume. */
    @Test
    void theElementsOfAClosedLayoutEncloseItsVolume() {
        assertThat(volume(SensorLayout.of(Sensors.arc(new double[] {4, 1}, 2, 1, -Math.PI / 25, 50))))
                .isCloseTo(4 * Math.PI, within(1e-9));
        assertThat(volume(SensorLayout.of(Sensors.onBoundary(Grid.of(Box.of(1, 3, 0, 1, -2, 3), 9, 5, 7)))))
                .isCloseTo(10, within(1e-9));
    }

    private static double volume(SensorLayout layout) {
        int dimension = layout.sensors().dimension();
        return layout.elements().stream()
                        .mapToDouble(e -> Kernels.FASTEST.dot(dimension, e.position(), 0, e.normal(), 0))
                        .sum()
                / dimension;
    }

    private static Sensors random(Random random) {
        int count = 24 + random.nextInt(200);
        return switch (random.nextInt(5)) {
            case 0 -> Sensors.ring(1, count);
            case 1 -> Sensors.arc(new double[2], 1, 0, (1.6 + 3.5 * random.nextDouble()) / count, count);
            case 2 ->
                Sensors.ring(1, count)
                        .select(IntStream.range(0, count)
                                .filter(s -> s % 11 != 3)
                                .toArray());
            case 3 -> Sensors.line(new double[] {-1, 1}, new double[] {1, 1}, count);
            default -> Sensors.onBoundary(Grid.of(Box.of(-1, 1, -0.5, 0.7), 8 + count / 4, 6 + random.nextInt(30)));
        };
    }

    @Test
    void orderRotationShiftAndUnitsDoNotMatter() {
        Random random = new Random(8);
        for (int trial = 0; trial < 300; trial++) {
            Sensors sensors = random(random);
            SensorLayout layout = SensorLayout.of(sensors);
            // A box is one only along the axes.
            double angle = layout instanceof BoxLayout ? Math.PI / 2 * random.nextInt(4) : 7 * random.nextDouble();
            double unit = Math.pow(10, random.nextInt(13) - 8);
            double[] shift = {20 * random.nextGaussian(), 20 * random.nextGaussian()};
            UnaryOperator<double[]> move = p -> new double[] {
                unit * (shift[0] + Math.cos(angle) * p[0] - Math.sin(angle) * p[1]),
                unit * (shift[1] + Math.sin(angle) * p[0] + Math.cos(angle) * p[1])
            };
            List<double[]> moved = IntStream.range(0, sensors.count())
                    .mapToObj(sensors::position)
                    .map(move)
                    .collect(Collectors.toCollection(ArrayList::new));
            Collections.shuffle(moved, random);
            SensorLayout other = SensorLayout.of(Sensors.at(moved.toArray(double[][]::new)));

            assertThat(other).as("trial " + trial).hasSameClassAs(layout);
            assertThat(other.isClosed()).isEqualTo(layout.isClosed());
            assertThat(other.hasOppositeViews()).isEqualTo(layout.hasOppositeViews());
            assertThat(area(other) / unit).isCloseTo(area(layout), within(1e-8));
            double[] point = {random.nextGaussian(), random.nextGaussian()};
            assertThat(other.encloses(move.apply(point))).isEqualTo(layout.encloses(point));
        }
    }

    private static double area(SensorLayout layout) {
        return layout.elements().stream()
                .mapToDouble(element -> Tensors.norm(element.normal()))
                .sum();
    }

    private static Sensors sampled(int count, IntFunction<double[]> position) {
        return Sensors.at(IntStream.range(0, count).mapToObj(position).toArray(double[][]::new));
    }

    private static Sensors ellipse(int count) {
        return sampled(count, s ->
                new double[] {2 * Math.cos(2 * Math.PI * s / count), Math.sin(2 * Math.PI * s / count)});
    }

    private static Sensors ellipsoid() {
        Sensors sphere = Sensors.bowl(new double[3], 1, 2 * Math.PI, 600);
        return sampled(600, s -> Tensors.multiply(sphere.position(s), new double[] {1.5, 1, 0.8}));
    }

    static Stream<Arguments> surfaces() {
        Grid square = Grid.of(Box.of(0, 1, 0, 2), 9, 17);
        Grid cube = Grid.of(Box.of(0, 1, 0, 1, 0, 1), 8);
        return Stream.of(
                Arguments.of("3 of the 4 sides of a box", Sensors.onSides(square, 0, 1, 2), 5),
                Arguments.of("2 of the 4 sides of a box", Sensors.onSides(square, 0, 1), 4),
                Arguments.of("2 of the 6 sides of a box", Sensors.onSides(cube, 5, 1), 2),
                Arguments.of("a plane", Sensors.onSides(cube, 2), 64 / 49.0),
                Arguments.of(
                        "a plane",
                        sampled(100, s -> new double[] {0.6 * (s % 10), 0.8 * (s % 10), Math.floorDiv(s, 10)}),
                        100),
                Arguments.of("a sphere", Sensors.bowl(new double[] {1, 2, 3}, 2, 2 * Math.PI, 300), 16 * Math.PI),
                Arguments.of("a bowl", Sensors.bowl(new double[3], 2, Math.PI, 400), 8 * Math.PI),
                Arguments.of("a closed curve", ellipse(100), 9.6884),
                Arguments.of("a closed surface", ellipsoid(), 14.93),
                Arguments.of("an open curve", Sensors.arc(new double[2], 2, 0, 0.02, 50), 2),
                Arguments.of("no surface", Sensors.line(new double[3], new double[] {1, 1, 1}, 30), 0),
                Arguments.of("no surface", Sensors.at(new double[2]), 0));
    }

    @ParameterizedTest
    @MethodSource("surfaces")
    void findsEachSurfaceAndItsArea(String name, Sensors sensors, double area) {
        SensorLayout layout = SensorLayout.of(sensors);
        assertThat(layout.describe()).isEqualTo(name);
        assertThat(area(layout)).isCloseTo(area, within(0.02 * area));
    }

    @Test
    void aClosedCurveOrSurfaceOfAnyShapeHasAnInside() {
        SensorLayout curve = SensorLayout.of(ellipse(80));
        assertThat(volume(curve)).isCloseTo(2 * Math.PI, withinPercentage(1));
        assertThat(curve.encloses(new double[] {1.7, 0})).isTrue();
        assertThat(curve.encloses(new double[] {1.7, 0.9})).isFalse();
        assertThat(volume(SensorLayout.of(ellipsoid()))).isCloseTo(1.6 * Math.PI, withinPercentage(2));
    }
}
