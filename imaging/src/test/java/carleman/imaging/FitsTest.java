package carleman.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.Box;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Noise;
import carleman.forward.Property;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.check.Finding;
import carleman.imaging.internal.CoarseForwardModel;
import carleman.imaging.internal.CoarseMisfit;
import carleman.imaging.internal.Objective;
import carleman.imaging.internal.TimeWarp;
import carleman.numerics.internal.LineSearch;
import carleman.reduction.Conditioning;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The fits of the sound speed and the timing, on exact waves with 5 % noise. */
class FitsTest {
    private static final Blobs BLOBS = new Blobs(
            new double[] {1, 0.05, 0.3, 0.1}, new double[] {0.7, 0.08, -0.4, 0.3}, new double[] {0.5, 0.04, 0, -0.5});
    private static final Box DOMAIN = Box.of(-1, 1, -1, 1);
    private static final Medium UNIT = Medium.uniform(1);
    private static final Traces TRACES =
            Noise.gaussian(26, 1).addTo(BLOBS.traces(Sensors.ring(1.6, 96), new TimeAxis(3.2, 240)));

    static Stream<Named<Objective>> objectives() {
        return Stream.of(
                Named.of(
                        "misfit",
                        new CoarseMisfit(
                                TRACES,
                                SensorLayout.of(TRACES.sensors()),
                                DOMAIN,
                                CoarseForwardModel.Size.USUAL,
                                0.05)),
                Named.of("focus", new FocusMetric(List.of(TRACES), DOMAIN, new Interval(0.9, 1.1))));
    }

    @ParameterizedTest
    @MethodSource("objectives")
    void eachObjectiveIsLeastAtTheTrueSpeedAndTiming(Objective objective) {
        assertThat(minimum(change -> objective.at(Medium.uniform(1 + change)))).isCloseTo(0, within(1e-3));
        assertThat(minimum(change -> objective.at(Medium.uniform(1 / 1.1), new TimeWarp(1.1 + change, 0))))
                .isCloseTo(0, within(1e-3));
        assertThat(minimum(change -> objective.at(UNIT, new TimeWarp(1, change))))
                .isCloseTo(0, within(2e-3));
    }

    private static double minimum(DoubleUnaryOperator cost) {
        LineSearch.Samples<Double> near = LineSearch.of(change -> Math.pow(1 + cost.applyAsDouble(change), 2))
                .descend(0.012, 0.004);
        return near.vertex(near.lowest());
    }

    /** The unknowns are named for what they change. Each has its true value unless it is fitted. */
    private static Calibration fit(Calibration.Unknown... unknowns) {
        return Calibration.search(
                List.of(unknowns),
                values -> {
                    Map<String, Double> stated = new HashMap<>(
                            Map.of("speed", 1.0, "radius", 1.6, "start", 0.0, "shift", 0.0, "density", 1000.0));
                    IntStream.range(0, values.length).forEach(i -> stated.put(unknowns[i].name(), values[i]));
                    Sensors ring = Sensors.arc(
                            new double[] {stated.get("shift"), 0}, stated.get("radius"), 0, 2 * Math.PI / 96, 96);
                    Traces traces = Conditioning.NONE
                            .withStartTime(stated.get("start"))
                            .apply(Traces.of(ring, TRACES.time(), TRACES.values()), DOMAIN, 2);
                    return Optional.of(new Calibration.Trial(
                            traces,
                            Medium.uniform(stated.get("speed")).withDensity(Property.uniform(stated.get("density")))));
                },
                DOMAIN,
                Optional.empty());
    }

    private static Calibration.Unknown unknown(String name, double low, double high) {
        return new Calibration.Unknown(name, new Interval(low, high), !name.equals("density"));
    }

    @ParameterizedTest
    @CsvSource({"speed, 0.87, 1.2, 1, 7e-4", "radius, 1.3, 2.4, 1.6, 1e-3", "start, -0.15, 0.35, 0, 1.5e-3"})
    void oneNumberOfTheTimingIsFoundWithinItsUncertainty(
            String name, double low, double high, double truth, double tolerance) {
        Calibration calibration = fit(unknown(name, low, high));
        Calibration.Found found = calibration.found().get(0);
        assertThat(found.value()).isCloseTo(truth, within(Math.min(tolerance, 3 * found.uncertainty())));
        assertThat(calibration.findings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "speed, 0.93, 0.996, at an end",
        "density, 900, 1100, hardly changes",
        "shift, -0.1, 0.1, shift is not distinct"
    })
    void aValueThatTheDataDoNotFixIsReported(String name, double low, double high, String warning) {
        assertThat(fit(unknown(name, low, high)).findings())
                .singleElement()
                .extracting(Finding::message)
                .asString()
                .contains(warning);
    }

    @Test
    void theSpeedAndTheRadiusCannotBeFittedTogether() {
        assertThat(fit(unknown("speed", 0.93, 1.07), unknown("radius", 1.5, 1.7))
                        .findings())
                .extracting(Finding::message)
                .anyMatch(message -> message.contains("Fit one at a time"));
    }

    @Test
    void autofocusFindsTheSpeedOrSaysThatTheRangeMissesIt() {
        Autofocus inside = Autofocus.search(List.of(TRACES), DOMAIN, new Interval(0.95, 1.08));
        assertThat(inside.speed()).isCloseTo(1, within(1e-3));
        assertThat(inside.warnings()).isEmpty();
        Autofocus outside = Autofocus.search(List.of(TRACES), DOMAIN, new Interval(0.97, 0.995));
        assertThat(outside.speed()).isEqualTo(0.995);
        assertThat(outside.warnings()).singleElement().asString().contains("end of the range");
    }
}
