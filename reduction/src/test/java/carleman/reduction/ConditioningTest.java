package carleman.reduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.Box;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ConditioningTest {
    private static final Box DOMAIN = Box.of(-1, 1, -1, 1);
    private static final TimeAxis TIME = new TimeAxis(20, 2001);

    private static Traces trace(double distance, DoubleUnaryOperator signal) {
        return Traces.of(
                Sensors.at(new double[] {distance, 0}),
                TIME,
                IntStream.range(0, TIME.samples())
                        .mapToDouble(i -> signal.applyAsDouble(i * TIME.step()))
                        .toArray());
    }

    private static double burst(double t, double frequency, double phase) {
        return Math.exp(-Math.pow((t - 10) / 1.5, 2)) * Math.cos(2 * Math.PI * frequency * (t - 10) + phase);
    }

    private static void assertGives(
            Conditioning conditioning,
            double distance,
            DoubleUnaryOperator input,
            DoubleUnaryOperator output,
            double tolerance) {
        double[] result = Arrays.copyOf(
                conditioning.apply(trace(distance, input), DOMAIN, 1).values(), TIME.samples());
        assertThat(result).containsExactly(trace(distance, output).values(), within(tolerance));
    }

    @Test
    void keepsTheBandAndRemovesTheRest() {
        assertGives(
                Conditioning.NONE.withBand(0.4, 10),
                1,
                t -> 7 + burst(t, 4, 0) + burst(t, 30, 0),
                t -> burst(t, 4, 0),
                1e-3);
    }

    @Test
    void undoesTheDelayOfAnImpulseResponse() {
        double[] response = new double[21];
        response[13] = 0.2;
        assertGives(
                Conditioning.NONE.withImpulseResponse(response, 10),
                1,
                t -> burst(t - 0.03, 4, 0),
                t -> burst(t, 4, 0),
                1e-9);
    }

    @Test
    void shiftsByAFractionOfASample() {
        assertGives(Conditioning.NONE.withStartTime(1.234), 1, t -> burst(t + 1.234, 4, 0), t -> burst(t, 4, 0), 1e-3);
    }

    @Test
    void halfIntegratesASphericalWave() {
        assertGives(
                Conditioning.NONE.withSphericalSpreading(),
                5,
                t -> burst(t, 5, 0),
                t -> burst(t, 5, -Math.PI / 4),
                0.015);
    }

    @Test
    void mutesWhatNoWaveFromTheDomainCanHaveReached() {
        assertGives(Conditioning.NONE, 5, t -> burst(t, 2, 0) + (t < 3 ? 100 : 0), t -> burst(t, 2, 0), 1e-6);
    }
}
