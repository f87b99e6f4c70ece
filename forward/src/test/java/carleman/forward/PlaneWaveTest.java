package carleman.forward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plane waves in tissue, against theory. The source is so wide along y that nothing varies there. */
class PlaneWaveTest {
    private static final double C = 1500;
    private static final double MM = 1e-3;
    private static final Medium WATER = Medium.uniform(C);
    private static final Box BOX = Box.of(-4 * MM, 4 * MM, -1, 1);
    private static final TimeAxis TIME = new TimeAxis(11e-6, 441);

    private static Traces traces(Medium medium, DoubleUnaryOperator profile, double... places) {
        return traces(medium, TIME, profile, places);
    }

    private static Traces traces(Medium medium, TimeAxis time, DoubleUnaryOperator profile, double... places) {
        Image source = Image.sampling(
                ScalarField.of(p -> profile.applyAsDouble(p[0]) * Math.exp(-p[1] * p[1] * 9)), Grid.of(BOX, 121, 13));
        return Simulation.of(source, medium)
                .pressure(
                        Sensors.at(Arrays.stream(places)
                                .mapToObj(x -> new double[] {x, 0})
                                .toArray(double[][]::new)),
                        time);
    }

    private static Complex spectrum(double[] trace, double frequency) {
        return IntStream.range(0, trace.length)
                .mapToObj(t -> ComplexUtils.polar2Complex(1, -2 * Math.PI * frequency * t * TIME.step())
                        .multiply(trace[t]))
                .reduce(Complex.ZERO, Complex::add);
    }

    private static double burst(double x, double width) {
        return Math.sin(2 * Math.PI * 2e6 / C * x) * Math.exp(-x * x / (width * width));
    }

    @ParameterizedTest
    @CsvSource({"0.5, 0", "1, 1e6", "1.1, 0", "1.5, 3e6", "2, 0"})
    void decaysAndDispersesAsThePowerLawSays(double y, double reference) {
        Traces traces = traces(
                WATER.with(new Absorption(Property.uniform(2), y, reference)),
                new TimeAxis(260 * TIME.step(), 261),
                x -> burst(x, 0.4 * MM),
                2 * MM,
                7 * MM);
        for (double f : new double[] {1e6, 2e6, 3e6}) {
            double omega = 2 * Math.PI * f;
            Complex ratio = spectrum(traces.trace(1), f)
                    .divide(spectrum(traces.trace(0), f))
                    .multiply(ComplexUtils.polar2Complex(1, omega * 5 * MM / C));
            // The sensors are half a centimetre apart.
            double decibels = Math.pow(f / 1e6, y);
            double nepers = decibels * Math.log(10) / 20;
            double lag = y == 1
                    ? -2 / Math.PI * nepers * Math.log(f / reference)
                    : nepers * Math.tan(Math.PI * y / 2) * (1 - (reference == 0 ? 0 : Math.pow(reference / f, y - 1)));
            assertThat(-20 * Math.log10(ratio.abs())).isCloseTo(decibels, withinPercentage(0.5));
            assertThat(ratio.multiply(ComplexUtils.polar2Complex(1, lag)).getArgument())
                    .isCloseTo(0, within(0.005));
        }
    }

    @Test
    void growsTheSecondHarmonicOfFubini() {
        double height = 1.5e6;
        Traces traces =
                traces(WATER.withBOverA(Property.uniform(6)), x -> 2 * height * burst(x, 1.2 * MM), 5 * MM, 11 * MM);
        // The harmonic gains β p² ω x / 2ρc³, and the square of the envelope is √2 times as short.
        double recorded = spectrum(traces.trace(0), 2e6).abs() * TIME.step() * 2 * C / (1.2 * MM * Math.sqrt(Math.PI));
        double gain = 4 * recorded * 2 * Math.PI * 2e6 / (2 * 1000 * C * C * C) / Math.sqrt(2);
        double[] shares = IntStream.range(0, 2)
                .mapToDouble(s -> spectrum(traces.trace(s), 4e6).abs()
                        / spectrum(traces.trace(s), 2e6).abs())
                .toArray();
        assertThat(shares[1] - shares[0]).isCloseTo(gain * 6 * MM, withinPercentage(2));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 6})
    void aStepInDensityReflectsByItsImpedance(double ratio) {
        Medium medium = WATER.withDensity(Property.varying(
                ScalarField.of(p -> p[0] > 3.03 * MM && p[0] < 30 * MM ? 1000 * ratio : 1000), BOX));
        Traces traces = traces(medium, TIME.until(5e-6), x -> 2 * Math.exp(-Math.pow(x / (0.5 * MM), 2)), 0, 6 * MM);
        int sample = (int) Math.round(6.05 * MM / C / TIME.step());
        assertThat(traces.trace(0)[sample]).isCloseTo((ratio - 1) / (ratio + 1), within(0.01));
        assertThat(Tensors.maxAbs(traces.trace(1))).isCloseTo(2 * ratio / (ratio + 1), within(0.01));
    }

    @Test
    @EnabledIfSystemProperty(named = "slow", matches = "true")
    void aShockIsReportedWhenTheoryExpectsIt() {
        double height = 5e7;
        // A sine breaks after ρc³ / βωp, and by twice that way has a jump that no grid resolves.
        double breaking = 1000 * C * C / (4 * 2 * Math.PI * 2e6 * height);
        assertThatThrownBy(() -> traces(
                        WATER.withBOverA(Property.uniform(6)),
                        TIME.until(2.1 * breaking),
                        x -> 2 * height * burst(x, 0.6 * MM),
                        3 * MM))
                .isInstanceOfSatisfying(
                        BlowUpException.class, e -> assertThat(e.time()).isBetween(0.8 * breaking, 2 * breaking));
    }

    @Test
    void aPressureThatNoFluidCarriesIsAShockAtOnce() {
        assertThatThrownBy(() -> traces(WATER.withBOverA(Property.uniform(6)), x -> 1e9 * burst(x, MM), 5 * MM))
                .isInstanceOfSatisfying(
                        BlowUpException.class, e -> assertThat(e.isShock()).isTrue())
                .hasMessageContaining("shock");
    }
}
