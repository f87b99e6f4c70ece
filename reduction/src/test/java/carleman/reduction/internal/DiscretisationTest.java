package carleman.reduction.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Nonlinearity;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Points;
import carleman.numerics.internal.Tensors;
import carleman.reduction.KlibanovBasis;
import carleman.reduction.internal.box.BoxDiscretisation;
import carleman.solver.CarlemanWeight;
import carleman.solver.internal.Contraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the projection, the contraction and the sum through the interface of Φ, on boxes and on a disc. */
class DiscretisationTest {
    private static final Medium UNIT = Medium.uniform(1);
    private static final Medium CUBIC = UNIT.with(Nonlinearity.of(w -> -w * w * w));
    private static final PhiSettings SETTINGS = new PhiSettings(
            CarlemanWeight.PAPER, 1, 1e-10, Double.POSITIVE_INFINITY, new Contraction(1e-5, 0, 40, true, 15), false);

    private static <B> ScalarField reconstruct(Discretisation<B> shape, B data, Resolution resolution, boolean linear) {
        shape.requireMemory(data, resolution, SETTINGS);
        ReducedSystem system =
                shape.project(data, KlibanovBasis.of(resolution.modes(), resolution.window()), resolution, SETTINGS);
        if (linear) {
            return system.field(
                    system.solveLinear(system.basisAt(0), done -> {}).combination());
        }
        Contraction.FixedPoint w = SETTINGS.iteration().solve(system.phi(), change -> {});
        assertThat(w.convergence().settled()).isTrue();
        return system.field(system.combine(w.values(), system.basisAt(0)).combination());
    }

    private static ScalarField gaussian(double height, double width, double... center) {
        return ScalarField.of(p -> height * Math.exp(-Math.pow(Tensors.norm(Points.between(center, p)) / width, 2)));
    }

    private static double error(ScalarField found, ScalarField truth, Grid pixels) {
        return Image.sampling(found, pixels).relativeError(Image.sampling(truth, pixels));
    }

    @ParameterizedTest
    @CsvSource({
        "1, 1, 1, false, 2e-4",
        "2, 1.5, 3, false, 2e-4",
        "0.008, 0.01, 1500, false, 2e-4",
        "1, 1, 1, true, 2e-3"
    })
    void aBoxOfAnyShapeAndUnitsGivesItsSource(
            double halfX, double halfY, double speed, boolean cubic, double tolerance) {
        Grid grid = Grid.of(Box.of(3 * halfX, 5 * halfX, -halfY, halfY), 49);
        double unit = grid.box().halfWidth();
        Medium medium = cubic ? CUBIC : Medium.uniform(speed);
        ScalarField source = gaussian(3, 0.18 * unit, 4.1 * halfX, -0.1 * halfY);
        CauchyData data = Simulation.of(grid, medium, source).cauchyData(grid, new TimeAxis(1.8 * unit / speed, 81));

        ScalarField found = reconstruct(new BoxDiscretisation(medium), data, new Resolution(44, 38, 1.6), !cubic);

        assertThat(error(found, source, grid)).isLessThan(tolerance);
    }

    /** The weight's ratio over the square is exp(2λ (1/1.5 − 1/√13.25)), and the box limits it to 10⁴. */
    @ParameterizedTest
    @ValueSource(doubles = {4, 40})
    void aBoxStatesTheWeightThatItApplies(double lambda) {
        Grid grid = Grid.of(Box.of(-1, 1, -1, 1), 9);
        CauchyData data = CauchyData.of(grid, new TimeAxis(2, 20), new double[4][180], new double[4][180]);
        PhiSettings weighted =
                new PhiSettings(CarlemanWeight.of(lambda, 1, 0, -2.5), 1, 0, 1, SETTINGS.iteration(), false);
        double expected = Math.exp(2 * lambda * (1 / 1.5 - 1 / Math.sqrt(13.25)));

        ReducedSystem.WeightRatio ratio = new BoxDiscretisation(UNIT)
                .project(data, KlibanovBasis.of(8, 2), new Resolution(8, 8, 2), weighted)
                .weightRatio();

        assertThat(ratio.requested()).isCloseTo(expected, withinPercentage(1e-6));
        assertThat(ratio.applied()).isCloseTo(Math.min(1e4, expected), withinPercentage(1e-6));
    }

    @Test
    void aDiscCanImplementTheSameInterface() {
        Grid grid = Grid.of(Box.of(-1, 1, -1, 1), 33);
        ScalarField source = gaussian(4, 0.3, 0, 0);
        double step = 1e-3;
        Traces traces = Simulation.of(grid, CUBIC, source)
                .pressure(
                        Sensors.line(new double[] {1 - step, 0}, new double[] {1 + step, 0}, 3), new TimeAxis(1.6, 81));
        RadialDisc.Data data = new RadialDisc.Data(
                traces.time(),
                traces.trace(1),
                Tensors.scaled(0.5 / step, Tensors.sum(traces.trace(2), -1, traces.trace(0))));
        Resolution resolution = new Resolution(28, 24, 1.5);

        assertThat(error(reconstruct(new RadialDisc(w -> -w * w * w), data, resolution, false), source, grid))
                .isLessThan(5e-3);
        assertThat(error(reconstruct(new RadialDisc(w -> 0), data, resolution, true), source, grid))
                .isGreaterThan(0.03);
    }
}
