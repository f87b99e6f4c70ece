package carleman.forward.internal.sensors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.forward.Absorption;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.Phantom;
import carleman.forward.Property;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.forward.internal.Circle;
import carleman.forward.internal.CircleOperator;
import carleman.forward.internal.NodeWave;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CircleOperatorTest {
    private static final Medium WATER = Medium.uniform(1.5);

    /** The circles lie inside the image, through its corners, near it, far from it and off its centre. */
    @ParameterizedTest
    @CsvSource({
        "21, 0.9, 0, 60, false",
        "30, 1.42, 0, 200, false",
        "41, 3.3, 0, 200, false",
        "25, 12, 0, 400, false",
        "33, 2.5, 0.7, 90, false",
        "33, 3, 0, 150, true"
    })
    void givesTheWaveOfEachNodeAndHasItsAdjoint(
            int points, double radius, double offset, int samples, boolean absorbs) {
        Grid grid = Grid.of(Box.of(offset - 1, offset + 1, -0.8, 0.8), points, points - 3);
        Sensors sensors = Sensors.arc(new double[] {0, -offset / 2}, radius, 0.4, -0.19, 23);
        TimeAxis time = new TimeAxis((radius + 3) / 1.5, samples);
        Medium medium = absorbs ? WATER.with(Absorption.of(Property.uniform(0.002), 1.5)) : WATER;
        double highest = WaveOperators.highest(grid, 1.5, time);
        NodeWave wave = WaveOperators.ofNode(grid, medium, highest);
        LinearOperator operator = CircleOperator.of(
                wave, Circle.through(SensorLayout.positions(sensors), highest).orElseThrow(), time.step(), samples);

        SplittableRandom random = new SplittableRandom(points);
        double[] image = random.doubles(grid.size(), -1, 1).toArray();
        Quadrature rule = wave.rule(radius + 3, time.step(), samples);
        Matrix temporal = wave.temporal(rule, time.step(), samples, k -> Complex.ONE);
        double[] traces = operator.apply(image);
        for (int sensor : new int[] {0, 11, 22}) {
            Matrix radial = wave.radial(
                    rule, Tensors.sample(grid.coordinates(), node -> sensors.distance(sensor, node), false));
            double[] exact = new Matrix(1, image.length, image)
                    .times(radial)
                    .times(temporal)
                    .values();
            double[] error =
                    Tensors.sum(exact, -1, Arrays.copyOfRange(traces, sensor * samples, (sensor + 1) * samples));
            assertThat(Tensors.norm(error) / Tensors.norm(exact)).isLessThan(5e-5);
        }

        double[] data = random.doubles(traces.length, -1, 1).toArray();
        assertThat(Points.dot(image, operator.adjoint(data))).isCloseTo(Points.dot(traces, data), within(1e-8));

        LinearOperator.Problem smallest = operator.smallest(data);
        double[] residual = Tensors.sum(data, -1, traces);
        double[] compressed =
                Tensors.sum(smallest.data(), -1, smallest.operator().apply(image));
        int length = compressed.length / sensors.count();
        for (int s = 0; s < sensors.count(); s++) {
            assertThat(Tensors.norm(Arrays.copyOfRange(compressed, s * length, (s + 1) * length)))
                    .isCloseTo(
                            Tensors.norm(Arrays.copyOfRange(residual, s * samples, (s + 1) * samples)),
                            withinPercentage(1e-4));
        }
        assertThat(smallest.operator().adjoint(compressed)).containsExactly(operator.adjoint(residual), within(1e-6));
    }

    @Test
    void aSensorOffTheCircleRulesItOut() {
        double[][] positions = SensorLayout.positions(Sensors.ring(2, 40));
        assertThat(Circle.through(positions, 100)).isPresent();
        positions[7] = Tensors.scaled(1.0001, positions[7]);
        assertThat(Circle.through(positions, 100)).isEmpty();
        assertThat(Circle.through(new double[][] {{0, 0}, {1, 1}, {2, 2}}, 1)).isEmpty();
        assertThat(Circle.through(new double[][] {{0, 0}}, 1)).isEmpty();
    }

    /** Cauchy data are always recorded by time steps, so their pressure is an independent solution. */
    @ParameterizedTest
    @CsvSource({"GAUSSIANS, 1.5, 1", "DISCS, 0.95, 1e-9", "VESSELS, 2.5, 1e6"})
    @EnabledIfSystemProperty(named = "slow", matches = "true")
    void theSimulationOnACircleEqualsThatByTimeSteps(Phantom phantom, double radius, double amplitude) {
        Box box = Box.of(-1, 1, -1, 1);
        ScalarField source = at -> Tensors.scaled(amplitude, phantom.in(box).sample(at));
        Simulation simulation = Simulation.of(Grid.of(box, 81), WATER, source);
        double[] center = {0.1, 0};
        Sensors sensors = Sensors.arc(center, radius, 1, 0.3, 16);
        TimeAxis time = new TimeAxis((radius + 1) / 1.5, 320);
        double[] stepped = simulation.cauchyData(sensors, center, time).values();
        assertThat(Tensors.norm(Tensors.sum(simulation.pressure(sensors, time).values(), -1, stepped))
                        / Tensors.norm(stepped))
                .isBetween(1e-9, 5e-4);
    }
}
