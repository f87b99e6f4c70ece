package carleman.reduction.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Nonlinearity;
import carleman.forward.Nonlinearity.Argument;
import carleman.forward.Property;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Points;
import carleman.numerics.internal.Tensors;
import carleman.reduction.KlibanovBasis;
import carleman.reduction.internal.ball.BallDiscretisation;
import carleman.reduction.internal.box.BoxDiscretisation;
import carleman.solver.CarlemanWeight;
import carleman.solver.Convergence;
import carleman.solver.internal.Contraction;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the projection, the contraction and the sum on boxes, discs and balls, under flat and steep weights. */
class DiscretisationTest {
    private static final Medium UNIT = Medium.uniform(1);
    private static final Medium CUBIC = UNIT.with(Nonlinearity.of(w -> -w * w * w));
    private static final Grid SQUARE = Grid.of(Box.of(-1, 1, -1, 1), 33);
    private static final Contraction ACCELERATED = new Contraction(1e-5, 0, 40, true, 15);
    private static final Contraction PLAIN = new Contraction(1e-4, 0, 40, false, 15);

    private record Found(ScalarField p, Convergence convergence, double interiorMisfit) {}

    private static PhiSettings settings(double lambda, double eta, Contraction iteration) {
        double none = Double.POSITIVE_INFINITY;
        return new PhiSettings(
                CarlemanWeight.PAPER, new SpaceTimeWeight(lambda, eta), 1, 1e-10, none, none, iteration, false);
    }

    private static <B> ReducedSystem system(
            Discretisation<B> shape, B data, Resolution resolution, PhiSettings settings) {
        shape.requireMemory(data, resolution, settings);
        return shape.project(data, KlibanovBasis.of(resolution.modes(), resolution.window()), resolution, settings);
    }

    private static ScalarField linear(ReducedSystem system) {
        return system.field(system.solveLinear(system.basisAt(0), done -> {}).combination());
    }

    private static <B> Found iterate(Discretisation<B> shape, B data, Resolution resolution, PhiSettings settings) {
        ReducedSystem system = system(shape, data, resolution, settings);
        Contraction.FixedPoint w = settings.iteration().solve(system.phi(), change -> {});
        return new Found(
                system.field(system.combine(w.values(), system.basisAt(0)).combination()),
                w.convergence(),
                w.convergence().settled() ? system.interiorMisfit(w.values()) : Double.NaN);
    }

    private static ScalarField gaussian(double height, double width, double... center) {
        return ScalarField.of(p -> height * Math.exp(-Math.pow(Tensors.norm(Points.between(center, p)) / width, 2)));
    }

    private static double error(ScalarField found, ScalarField truth, Grid pixels) {
        return Image.sampling(found, pixels).relativeError(Image.sampling(truth, pixels));
    }

    @ParameterizedTest
    @CsvSource({
        "1, 1, 1, false, 0, 2e-4",
        "2, 1.5, 3, false, 0, 2e-4",
        "0.008, 0.01, 1500, false, 0, 2e-4",
        "1, 1, 1, true, 0, 2e-3",
        "2, 1.5, 3, false, 2, 2e-4"
    })
    void aBoxOfAnyShapeAndUnitsGivesItsSource(
            double halfX, double halfY, double speed, boolean cubic, double lambda, double tolerance) {
        Grid grid = Grid.of(Box.of(3 * halfX, 5 * halfX, -halfY, halfY), 49);
        double unit = grid.box().halfWidth();
        Medium medium = cubic ? CUBIC : Medium.uniform(speed);
        ScalarField source = gaussian(3, 0.18 * unit, 4.1 * halfX, -0.1 * halfY);
        CauchyData data = Simulation.of(grid, medium, source).cauchyData(grid, new TimeAxis(1.8 * unit / speed, 81));
        PhiSettings settings = settings(lambda, 0.7, ACCELERATED);
        Resolution resolution = new Resolution(44, 38, 1.6);
        ScalarField found = cubic
                ? iterate(new BoxDiscretisation(medium), data, resolution, settings)
                        .p()
                : linear(system(new BoxDiscretisation(medium), data, resolution, settings));
        assertThat(error(found, source, grid)).isLessThan(tolerance);
    }

    /** The weight's ratio over the square is exp(2λ (1/1.5 − 1/√13.25)), and the box limits it to 10⁴. */
    @ParameterizedTest
    @ValueSource(doubles = {4, 40})
    void aBoxStatesTheWeightThatItApplies(double lambda) {
        Grid grid = Grid.of(Box.of(-1, 1, -1, 1), 9);
        CauchyData data = CauchyData.of(grid, new TimeAxis(2, 20), new double[4][180], new double[4][180]);
        PhiSettings weighted = new PhiSettings(
                CarlemanWeight.of(lambda, 1, 0, -2.5), SpaceTimeWeight.FLAT, 1, 0, 1, 1, ACCELERATED, false);
        double expected = Math.exp(2 * lambda * (1 / 1.5 - 1 / Math.sqrt(13.25)));
        ReducedSystem.WeightRatio ratio = system(new BoxDiscretisation(UNIT), data, new Resolution(8, 8, 2), weighted)
                .weightRatio();
        assertThat(ratio.requested()).isCloseTo(expected, withinPercentage(1e-6));
        assertThat(ratio.applied()).isCloseTo(Math.min(1e4, expected), withinPercentage(1e-6));
    }

    @ParameterizedTest
    @CsvSource({
        "2, 1, 1, 40, 34, 0",
        "2, 0.01, 1500, 45, 47, 0",
        "2, 3, 2, 57, 40, 4",
        "2, 1, 1, 150, 33, 0",
        "3, 2, 3, 34, 30, 0",
        "3, 1, 1, 33, 32, 3"
    })
    void aDiscOrABallOfAnySizeGivesItsSource(
            int dimension, double radius, double speed, int degree, int modes, double lambda) {
        double[] center = Arrays.copyOf(new double[] {2 * radius, -radius, 0}, dimension);
        Grid grid = Grid.of(
                new Box(Arrays.stream(center)
                        .mapToObj(c -> new Interval(c - radius, c + radius))
                        .toList()),
                dimension == 2 ? 33 : 21);
        double[] peak = Tensors.sum(center, radius, Arrays.copyOf(new double[] {0.15, -0.1, 0.05}, dimension));
        ScalarField source = gaussian(1, 0.24 * radius, peak);
        Sensors sensors = dimension == 2
                ? Sensors.arc(center, radius, 1, -2 * Math.PI / 51, 51)
                : Sensors.bowl(center, radius, 2 * Math.PI, 260);
        Medium medium = Medium.uniform(speed);
        Traces data =
                Simulation.of(grid, medium, source).cauchyData(sensors, center, new TimeAxis(1.8 * radius / speed, 49));
        ReducedSystem system = system(
                new BallDiscretisation(medium), data, new Resolution(degree, modes, 1.7), settings(lambda, 0.4, PLAIN));
        assertThat(error(linear(system), source, grid)).isLessThan(dimension == 2 ? 1e-4 : 1e-3);
    }

    /** This is the theorem of Nguyen's paper, for waves. */
    @Test
    void aSteeperWeightContractsFaster() {
        Medium medium = UNIT.with(Nonlinearity.of(w -> -30 * Math.sin(w)));
        ScalarField source = gaussian(2, 0.22, 0.2, -0.1);
        Traces data = Simulation.of(SQUARE, medium, source)
                .cauchyData(Sensors.ring(1, 64), new double[2], new TimeAxis(2, 81));
        List<Found> found = Stream.of(0, 2, 4, 6)
                .map(lambda -> iterate(
                        new BallDiscretisation(medium), data, new Resolution(40, 40, 2), settings(lambda, 0.3, PLAIN)))
                .toList();
        assertThat(found.get(0).convergence().settled()).isFalse();
        assertThat(found.subList(1, 4)).allSatisfy(one -> {
            assertThat(error(one.p(), source, SQUARE)).isLessThan(3e-3);
            assertThat(one.interiorMisfit()).isLessThan(5e-3);
        });
        assertThat(found.subList(1, 4).stream()
                        .map(one -> one.convergence().contractionFactor())
                        .toList())
                .isSortedAccordingTo(Comparator.reverseOrder());
    }

    @Test
    void aBoxSolvesUnderAWeightWhatItCannotWithout() {
        Medium medium = UNIT.with(Nonlinearity.of(w -> -50 * Math.sin(w)));
        ScalarField source = gaussian(2, 0.25, 0.2, -0.1);
        CauchyData data = Simulation.of(SQUARE, medium, source).cauchyData(SQUARE, new TimeAxis(1.8, 61));
        Resolution resolution = new Resolution(32, 32, 1.7);
        assertThat(error(
                        iterate(new BoxDiscretisation(medium), data, resolution, settings(0, 0, ACCELERATED))
                                .p(),
                        source,
                        SQUARE))
                .isGreaterThan(0.5);
        assertThat(error(
                        iterate(new BoxDiscretisation(medium), data, resolution, settings(2, 0.8, ACCELERATED))
                                .p(),
                        source,
                        SQUARE))
                .isLessThan(0.01);
    }

    static Stream<Medium> terms() {
        List<Argument> all = List.of(Argument.X, Argument.T, Argument.W, Argument.WX, Argument.WY, Argument.WT);
        return Stream.of(
                UNIT.with(Nonlinearity.of(all, v -> v[0] * v[3] - v[1] * v[4] - v[2] * v[2] - 0.5 * v[5])),
                UNIT.with(CUBIC.nonlinearity().withMemory(t -> -20 * Math.exp(-2 * t))),
                UNIT.withBOverA(Property.uniform(18)));
    }

    @ParameterizedTest
    @MethodSource("terms")
    void aDiscTakesEveryKindOfTerm(Medium medium) {
        ScalarField source = gaussian(2, 0.22, 0.2, -0.1);
        Traces data = Simulation.of(SQUARE, medium, source)
                .cauchyData(Sensors.ring(1, 64), new double[2], new TimeAxis(1.8, 81));
        Resolution resolution = new Resolution(44, 40, 1.7);
        double error = error(
                iterate(new BallDiscretisation(medium), data, resolution, settings(0, 0, ACCELERATED))
                        .p(),
                source,
                SQUARE);
        ScalarField ignoring = linear(system(new BallDiscretisation(UNIT), data, resolution, settings(0, 0, PLAIN)));
        assertThat(error).isLessThan(2e-3).isLessThan(error(ignoring, source, SQUARE) / 10);
    }
}
