package carleman.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Nonlinearity;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.numerics.internal.Tensors;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForwardOperatorTest {
    private static final Medium WATER = Medium.uniform(1.5);
    private static final TimeAxis TIME = new TimeAxis(2.4, 81);
    private static final Grid SQUARE = Grid.of(Box.of(-1, 1, -0.8, 0.8), 21, 17);
    private static final Grid CUBE = Grid.of(Box.of(-1, 1, -1, 1, -1, 1), 21);
    private static final Sensors RING = Sensors.ring(1.6, 12);
    private static final Sensors BOWL = Sensors.bowl(new double[3], 2, Math.PI, 12);
    private static final double WIDTH = 0.3;

    private static double gaussian(double r) {
        return Math.exp(-r * r / (WIDTH * WIDTH));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.437, -0.2})
    void aGaussianInSpaceGivesDAlembertsWaveAtAnyStartTime(double start) {
        Image source = Image.sampling(ScalarField.of(x -> gaussian(Tensors.norm(x))), CUBE);
        double[] expected = IntStream.range(0, TIME.samples())
                .mapToDouble(i -> 2 - 1.5 * (start + i * TIME.step()))
                .map(behind -> behind * gaussian(behind) / 4)
                .toArray();
        double[] trace = ForwardOperator.of(CUBE, WATER, BOWL, TIME)
                .withStartTime(start)
                .apply(source)
                .trace(5);
        assertThat(Tensors.norm(Tensors.sum(trace, -1, expected))).isLessThan(5e-3 * Tensors.norm(expected));
    }

    static Stream<ForwardOperator> operators() {
        ForwardOperator ring = ForwardOperator.of(SQUARE, WATER, RING, TIME);
        Medium lens = Medium.varying(ScalarField.of(x -> 1.5 + 0.1 * gaussian(Tensors.norm(x))), SQUARE.box());
        return Stream.of(
                ring,
                ring.withStartTime(0.31)
                        .withSphericalSpreading()
                        .withBand(0.5, 4)
                        .withDeadChannels(3),
                ring.withImpulseResponse(1, new double[] {0.2, 1, -0.7, 0.1}).withSensorWidth(0.2),
                ForwardOperator.of(SQUARE, lens, RING, TIME),
                ForwardOperator.of(SQUARE, lens, RING, TIME).withRays(),
                ForwardOperator.of(CUBE, WATER, BOWL, TIME));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("operators")
    void theAdjointIsTheTranspose(ForwardOperator a) {
        double[] x = new SplittableRandom(1).doubles(a.pixels().size(), -1, 1).toArray();
        double[] ax = a.apply(Image.of(a.pixels(), x)).values();
        double size = Tensors.maxAbs(ax);
        double[] y = Tensors.sum(
                ax, size, new SplittableRandom(2).doubles(ax.length, -1, 1).toArray());
        double[] back = a.adjoint(Traces.of(a.sensors(), a.time(), y)).values();
        assertThat(dot(x, back)).isCloseTo(dot(ax, y), withinPercentage(1e-3));
    }

    private static double dot(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
    }

    @Test
    void whatDoesNotFitIsRefused() {
        ForwardOperator a = ForwardOperator.of(SQUARE, WATER, RING, TIME);
        Image transposed = Image.sampling(ScalarField.of(x -> 1), Grid.of(SQUARE.box(), 17, 21));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> a.apply(transposed))
                .withMessageContaining("[21, 17]");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> a.adjoint(Traces.of(RING, new TimeAxis(1, 10), new double[120])))
                .withMessageContaining("81 samples");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ForwardOperator.of(SQUARE, WATER.with(Nonlinearity.of(w -> w * w)), RING, TIME))
                .withMessageContaining("nonlinear");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ForwardOperator.of(SQUARE, WATER, BOWL, TIME))
                .withMessageContaining("3 coordinates");
    }
}
