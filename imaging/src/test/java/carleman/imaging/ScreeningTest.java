package carleman.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Noise;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Tensors;
import carleman.reduction.Conditioning;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ScreeningTest {
    private static final Blobs FLAT = new Blobs(
            new double[] {1, 0.07, 0.3, 0.1}, new double[] {0.7, 0.1, -0.4, 0.3}, new double[] {0.5, 0.05, 0, -0.5});
    private static final Blobs SOLID =
            new Blobs(new double[] {1, 0.15, 0.3, 0.1, 0}, new double[] {0.7, 0.2, -0.3, 0.2, 0.3});
    private static final TimeAxis TIME = new TimeAxis(4, 240);

    private interface Fault {
        double of(int channel, int sample, double value);
    }

    static Stream<Named<Traces>> scans() {
        return Stream.of(
                Named.of("ring", FLAT.traces(Sensors.ring(2, 128), TIME)),
                Named.of("arc", FLAT.traces(Sensors.arc(new double[2], 1.6, 1, -0.04, 80), TIME)),
                Named.of("line", FLAT.traces(Sensors.line(new double[] {-1.5, -1}, new double[] {1.5, -1}, 100), TIME)),
                Named.of("sphere", SOLID.traces(Sensors.bowl(new double[3], 2, 2 * Math.PI, 300), TIME)));
    }

    private static Box domain(Traces traces) {
        return traces.sensors().dimension() == 2 ? Box.of(-1, 1, -1, 1) : Box.of(-1, 1, -1, 1, -1, 1);
    }

    private static Traces with(Traces traces, Fault fault) {
        int samples = traces.time().samples();
        return Traces.of(
                traces.sensors(),
                traces.time(),
                IntStream.range(0, traces.values().length)
                        .mapToDouble(i -> fault.of(i / samples, i % samples, traces.values()[i]))
                        .toArray());
    }

    private static Screening screened(Traces traces) {
        return Screening.of(traces, Conditioning.NONE, domain(traces), 1);
    }

    private static void assertMended(Screening screening, Traces sound, double tolerance) {
        assertThat(Tensors.norm(Frames.less(screening.traces(), sound.values()).values()))
                .isLessThan(tolerance * Tensors.norm(sound.values()));
    }

    private static void assertChannels(Screening screening, String kind, IntStream channels) {
        assertThat(screening.findings())
                .singleElement()
                .satisfies(finding -> assertThat(finding.details())
                        .containsEntry("kind", kind)
                        .containsEntry("channels", channels.boxed().toList()));
    }

    /** Sources of either sign make nulls and reversals, and those beside a sensor steep changes of size. */
    @Test
    void soundScansAreLeftAlone() {
        SplittableRandom random = new SplittableRandom(7);
        List<Sensors> layouts = List.of(
                Sensors.ring(1.1, 96),
                Sensors.ring(2, 24),
                Sensors.onBoundary(Grid.of(Box.of(-1, 1, -1, 1), 25)),
                Sensors.line(new double[] {-1, -1}, new double[] {1, -1}, 48));
        for (int seed = 0; seed < 40; seed++) {
            Blobs blobs = new Blobs(Stream.generate(() -> new double[] {
                        random.nextDouble(-1, 1),
                        random.nextDouble(0.05, 0.1),
                        random.nextDouble(-0.7, 0.7),
                        random.nextDouble(-0.7, 0.7)
                    })
                    .limit(1 + seed % 5)
                    .toArray(double[][]::new));
            Traces traces = Noise.gaussian(random.nextDouble(12, 60), seed)
                    .addTo(blobs.traces(layouts.get(seed % 4), new TimeAxis(random.nextDouble(2.5, 4), 160)));
            assertThat(screened(traces).findings()).as("seed " + seed).isEmpty();
        }
    }

    /** The pitch is one wavelength, so neighbours that see the source from the side differ by half a period. */
    @ParameterizedTest
    @CsvSource({"4, 1.1", "4, 0.6", "8, 1.1"})
    void theDelaysAlongAProbeWithoutLongWavesAreNoInversions(int samplesInPeriod, double periods) {
        Sensors probe = Sensors.line(new double[] {-48, 0}, new double[] {47, 0}, 96);
        int samples = 100 * samplesInPeriod;
        double[] values = IntStream.range(0, 96 * samples)
                .mapToDouble(i ->
                        (double) (i % samples) / samplesInPeriod - probe.distance(i / samples, new double[] {5, 40}))
                .map(t -> Math.sin(2 * Math.PI * t) * Math.exp(-t * t / (2 * periods * periods)))
                .toArray();
        Traces traces = Traces.of(probe, new TimeAxis((samples - 1.0) / samplesInPeriod, samples), values);
        assertThat(Screening.of(traces, Conditioning.NONE, Box.of(-48, 47, 0, 80), 1)
                        .findings())
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource("scans")
    void invertedChannelsAreTurnedOver(Traces sound) {
        Screening screening =
                screened(with(sound, (s, t, v) -> Set.of(0, 20, 21, 23, 70).contains(s) ? -v : v));
        assertChannels(screening, "inverted", IntStream.of(0, 20, 21, 23, 70));
        assertMended(screening, sound, 1e-3);
    }

    @ParameterizedTest
    @MethodSource("scans")
    void aWeakBankIsRescaled(Traces sound) {
        for (IntPredicate bank : List.<IntPredicate>of(s -> s % 2 == 1, s -> s / 16 == 2)) {
            Screening screening = screened(with(sound, (s, t, v) -> bank.test(s) ? v / 2 : v));
            assertChannels(
                    screening,
                    "weak",
                    IntStream.range(0, sound.sensors().count()).filter(bank));
            assertMended(screening, sound, 0.04);
        }
    }

    @ParameterizedTest
    @MethodSource("scans")
    void noisyAndDeafChannelsAreLeftOut(Traces sound) {
        SplittableRandom random = new SplittableRandom(1);
        double peak = Frames.peak(sound);
        Screening noisy = screened(with(sound, (s, t, v) -> s == 5 || s == 6 ? v + peak * random.nextGaussian() : v));
        assertChannels(noisy, "noisy", IntStream.of(5, 6));
        assertThat(noisy.traces().sensors().count()).isEqualTo(sound.sensors().count() - 2);
        assertChannels(
                screened(with(sound, (s, t, v) -> s / 4 == 10 ? 1e-3 * peak * random.nextGaussian() : v)),
                "unlike",
                IntStream.range(40, 44));
    }

    @ParameterizedTest
    @MethodSource("scans")
    void anOffsetAndADriftAreRemoved(Traces sound) {
        double peak = Frames.peak(sound);
        for (double slope : new double[] {0, 0.002}) {
            Screening screening = screened(with(sound, (s, t, v) -> v + peak * (0.2 * Math.sin(s) + slope * t)));
            assertThat(screening.findings()).singleElement().satisfies(finding -> {
                assertThat(finding.code()).isEqualTo("offset");
                assertThat(finding.details()).containsEntry("drift", slope > 0);
            });
            assertMended(screening, sound, slope > 0 ? 0.06 : 0.005);
        }
    }

    @ParameterizedTest
    @MethodSource("scans")
    void clippingIsDistinguishedFromFewBits(Traces sound) {
        double peak = Frames.peak(sound);
        assertThat(screened(with(sound, (s, t, v) -> Math.min(v, peak / 3))).findings())
                .extracting(Finding::code)
                .containsExactly("clipped");
        assertThat(screened(with(sound, (s, t, v) -> Math.rint(100 * v / peak))).findings())
                .isEmpty();
    }

    @Test
    void mendingCanBeTurnedOffAndChannelsKeepTheirNumbers() {
        Traces faulty = with(FLAT.traces(Sensors.ring(2, 64), TIME), (s, t, v) -> 1e200 * (s == 3 ? -v : v));
        Screening screening = Screening.of(
                faulty,
                Conditioning.NONE,
                domain(faulty),
                1,
                IntStream.range(100, 164).toArray(),
                false);
        assertChannels(screening, "inverted", IntStream.of(103));
        assertThat(screening.findings().get(0).message()).contains("used as they are");
        assertMended(screening, faulty, 1e-3);
    }
}
