package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Documents;
import carleman.app.internal.testing.Cli;
import carleman.io.Scan;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.Hdf5;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Tensors;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The small scan in IPASC files, with each of their optional fields. */
class IpascFilesTest extends SmallScan {
    /** Writes an IPASC file in the plane y = 1 mm. */
    private static String ipasc(
            NdArray traces, Map<String, Object> fields, IntFunction<Map<String, Object>> ofDetector) {
        Map<String, Object> datasets = Documents.of(
                "binary_time_series_data",
                traces,
                "meta_data/ad_sampling_rate",
                RATE,
                "meta_data_device/general/field_of_view",
                new double[] {-1.5e-3, 1.5e-3, 1e-3, 1e-3, -1.5e-3, 1.5e-3});
        fields.forEach((name, value) -> datasets.put("meta_data/" + name, value));
        for (int s = 0; s < count; s++) {
            String group = "meta_data_device/detectors/" + s + "/";
            datasets.put(group + "detector_position", new double[] {positions[s][0], 1e-3, positions[s][1]});
            ofDetector.apply(s).forEach((name, value) -> datasets.put(group + name, value));
        }
        Hdf5.write(folder.resolve("scan.hdf5"), datasets);
        return "{ipasc: scan.hdf5}";
    }

    private static NdArray times(IntToDoubleFunction factor) {
        return new NdArray(
                pressure.shape(),
                Tensors.multiply(
                        IntStream.range(0, count * SAMPLES).mapToDouble(factor).toArray(), pressure.values()));
    }

    @Test
    void ipascGainsAreUndone() {
        double[] elements =
                IntStream.range(0, count).mapToDouble(s -> 1 + s % 5).toArray();
        double[] ramp =
                IntStream.range(0, SAMPLES).mapToDouble(i -> Math.exp(i / 30.0)).toArray();
        assertSameImage(
                run(ipasc(
                        times(i -> 7 * elements[i / SAMPLES] * ramp[i % SAMPLES]),
                        Map.of("overall_gain", 7.0, "element_dependent_gain", elements, "time_gain_compensation", ramp),
                        s -> Map.of())),
                1e-9);
        assertSameImage(
                run(ipasc(pressure, Map.of("overall_gain", 7.0), s -> Map.of()), "data.undo_gains=false"), 1e-9);
        assertThat(run(ipasc(pressure, Map.of("time_gain_compensation", new double[] {1, 2, 3}), s -> Map.of()))
                        .done()
                        .err())
                .contains("time_gain_compensation", "not undone");
    }

    @Test
    void ipascDetectorsAreEqualisedAndTheirCommonResponseCanBeUndone() {
        double[] level = IntStream.range(0, count)
                .mapToDouble(s -> s % 2 == 0 ? 0.5 : 1.5)
                .toArray();
        assertSameImage(
                run(ipasc(
                        times(i -> level[i / SAMPLES]),
                        Map.of(),
                        s -> Map.of("frequency_response", new double[][] {{0, 1e7}, {level[s], level[s]}}))),
                1e-3);

        // A blur by [1, 2, 1] / 4, four times over.
        double[] blurred = pressure.values().clone();
        for (int pass = 0; pass < 4; pass++) {
            double[] before = blurred.clone();
            Arrays.setAll(
                    blurred,
                    i -> (before[i - Math.min(1, i % SAMPLES)]
                                    + 2 * before[i]
                                    + before[i + Math.min(1, SAMPLES - 1 - i % SAMPLES)])
                            / 4);
        }
        double[] frequencies =
                IntStream.rangeClosed(0, 100).mapToDouble(k -> k * RATE / 200).toArray();
        double[] amplitudes = Arrays.stream(frequencies)
                .map(f -> Math.pow(Math.cos(Math.PI * f / RATE), 8))
                .toArray();
        String data = ipasc(
                new NdArray(pressure.shape(), blurred),
                Map.of(),
                s -> Map.of("frequency_response", new double[][] {frequencies, amplitudes}));
        Cli plain = run(data);
        Cli restored = run(data, "data.deconvolve=true");
        ToDoubleFunction<Cli> error =
                run -> Tensors.norm(Tensors.sum(run.image().values(), -1, expected)) / Tensors.norm(expected);
        assertThat(plain.err()).contains("data.deconvolve");

        assertThat(error.applyAsDouble(plain)).isGreaterThan(0.05);
        assertThat(error.applyAsDouble(restored)).isLessThan(0.001);
        assertThat(restored.codes()).doesNotContain("not_modelled");
        assertThat(run(ipasc(pressure, Map.of(), s -> Map.of("angular_response", 0.5)))
                        .err())
                .contains("angular_response");
    }

    @Test
    void anIpascMapOfSpeedsFillsTheFieldOfView() {
        NdArray map = new NdArray(
                new int[] {4, 1, 3},
                IntStream.range(0, 12).mapToDouble(i -> 1500 + i).toArray());
        ipasc(pressure, Map.of("speed_of_sound", map), s -> Map.of());
        try (Scan scan = Scan.open(folder.resolve("scan.hdf5"))) {
            assertThat(scan.medium(scan.pixels().orElseThrow().box())
                            .orElseThrow()
                            .soundSpeed()
                            .sample(new double[][] {{-0.5e-3}, {-1.5e-3, 1.5e-3}}))
                    .containsExactly(new double[] {1503, 1505}, within(1e-9));
        }
    }

    /** Returns the speeds at (−0.5 mm, ∓1.5 mm) of a file as MATLAB writes it, with a map of 1500 + 10 i + j m/s. */
    private static double[] speedsFromMatlab(int[] shape, Map<String, Object> detector) {
        NdArray map = new NdArray(
                shape,
                IntStream.range(0, Tensors.size(shape))
                        .mapToDouble(i -> 1500 + 10 * (i / shape[1]) + i % shape[1])
                        .toArray());
        ipasc(
                pressure,
                Map.of("speed_of_sound", map.transposed(), "ad_sampling_rate", new double[][] {{RATE}}),
                s -> detector);
        try (Scan scan = Scan.open(folder.resolve("scan.hdf5"))) {
            return scan.medium(scan.pixels().orElseThrow().box())
                    .orElseThrow()
                    .soundSpeed()
                    .sample(new double[][] {{-0.5e-3}, {-1.5e-3, 1.5e-3}});
        }
    }

    @Test
    void aMapFromMatlabIsReversedAndThatOfTheKWaveAdapterLiesOnItsGrid() {
        assertThat(speedsFromMatlab(new int[] {4, 4}, Map.of()))
                .containsExactly(new double[] {1510, 1513}, within(1e-9));
        assertThat(speedsFromMatlab(new int[] {12, 6}, Map.of("detector_geometry", new double[][] {{5e-4}, {0}, {1.5e-3}
                })))
                .containsExactly(new double[] {1552, 1554}, within(1e-9));
    }

    /** The amplitudes are [wavelength, measurement], and the stored energies are 1, 4 over 2, 3. */
    @ParameterizedTest
    @CsvSource({"'1 2 4 3', 2, ''", "'1 4 2 3', 4, fits the amplitudes", "'1 1 1 1', 2, as PATATO writes"})
    void squareEnergiesAreOrderedByTheAmplitudesOrAsPatatoWritesThem(String amplitudes, double second, String warning) {
        double[][] frames = Arrays.stream(amplitudes.split(" ", -1))
                .map(factor -> Tensors.scaled(Double.parseDouble(factor), pressure.values()))
                .toArray(double[][]::new);
        String data = ipasc(
                NdArray.stack(frames, 2, 2, count, SAMPLES).permuted(2, 3, 0, 1),
                Map.of(
                        "pulse_energy", new double[][] {{1, 4}, {2, 3}},
                        "acquisition_wavelengths", new double[] {700, 850},
                        "measurement_timestamps",
                                new double[][] {{6.4e17, 6.4e17 + 1.28e6}, {6.4e17 + 6.4e7, 6.4e17 + 6.528e7}}),
                s -> Map.of());
        try (Scan scan = Scan.open(folder.resolve("scan.hdf5"))) {
            assertThat(scan.energy(1)).hasValue(second);
            assertThat(String.join("", scan.warnings())).contains(warning);
            assertThat(scan.warnings()).hasSize(warning.isEmpty() ? 0 : 1);
        }
        Cli undivided = run(data, "regions={centre: 'hypot(x, y) < 5e-4'}");
        assertThat(undivided.err()).doesNotContain("pulse_energy");
        double[] times = sweepTimes(undivided);
        assertThat(times[1] - times[0]).isCloseTo(6.4, within(1e-6));
    }

    @Test
    void ipascTimeStampsAreReadAndWrittenForEachSweep() {
        double[][] frames =
                IntStream.range(0, 6).mapToObj(f -> pressure.values()).toArray(double[][]::new);
        String data = ipasc(
                NdArray.stack(frames, 2, 3, count, SAMPLES).permuted(2, 3, 0, 1),
                Map.of(
                        "acquisition_wavelengths", new double[] {7e-7, 8e-7},
                        "measurement_timestamps", new double[] {1.7e9, 1.7e9 + 2.5, 1.7e9 + 60}),
                s -> Map.of());
        String regions = "regions={centre: 'hypot(x, y) < 5e-4'}";
        assertThat(sweepTimes(run(data, regions))).containsExactly(0, 2.5, 60);

        // The frames are those of the first wavelength, then those of the second.
        Path written = run(data, "output.formats=ipasc", "data.timestamps=[0, 10, 40, 1, 11, 45]")
                .done()
                .results()
                .resolve("pressure.hdf5");
        assertThat(Cli.array(written, "meta_data/measurement_timestamps").values())
                .containsExactly(0.5, 10.5, 42.5);
        assertThat(sweepTimes(run("{ipasc: '" + written + "'}", regions))).containsExactly(0, 10, 42);
    }

    private static double[] sweepTimes(Cli run) {
        return run.done().table("regions.csv").stream()
                .mapToDouble(row -> Double.parseDouble(row.get("time")))
                .toArray();
    }

    @Test
    void writtenIpascKeepsItsPlaneItsFramesAndItsLight() {
        double[][] frames = IntStream.range(0, 4)
                .mapToObj(f -> times(i -> f == 0 && i < SAMPLES ? 0 : f + 1).values())
                .toArray(double[][]::new);
        String data = ipasc(
                NdArray.stack(frames, 2, 2, count, SAMPLES).permuted(2, 3, 0, 1),
                Map.of("acquisition_wavelengths", new double[] {7e-7, 8e-7}),
                s -> Map.of());
        Cli first =
                run(data, "output.formats=ipasc", "data.energies=[1, 2, 3, 4]").done();
        Path written = first.results().resolve("pressure.hdf5");
        try (ArrayFile file = ArrayFile.open(written);
                Scan scan = Scan.open(written)) {
            assertThat(file.get("binary_time_series_data").shape()).containsExactly(count, SAMPLES, 2, 2);
            assertThat(file.get("meta_data_device/general/field_of_view").read().values())
                    .containsExactly(-1.5e-3, 1.5e-3, 1e-3, 1e-3, -1.5e-3, 1.5e-3);
            assertThat(file.get("meta_data_device/detectors/0000000000/detector_position")
                            .read()
                            .values())
                    .containsExactly(positions[1][0], 1e-3, positions[1][1]);
            assertThat(List.of(scan.wavelength(2), scan.energy(2)))
                    .containsExactly(OptionalDouble.of(8e-7), OptionalDouble.of(3));
            assertThat(scan.warnings()).isEmpty();
            assertThat(scan.frame(0).pressure().sensors().count()).isEqualTo(count - 1);
        }
        assertThat(run("{ipasc: '" + written + "'}").image().rows()[2])
                .containsExactly(Tensors.scaled(3, expected), within(1e-3));
        assertThat(first.image().rows()[2]).containsExactly(expected, within(1e-9));
    }

    @Test
    void theTracesShowWhetherAMapWasPermutedBeforeMatlabWroteIt() {
        double[] speeds = IntStream.range(0, 31 * 31)
                .mapToDouble(i -> 1500 + 300 * Math.exp(-(Math.pow(i / 31 - 21, 2) + Math.pow(i % 31 - 15, 2)) / 20))
                .toArray();
        NdArray map = new NdArray(new int[] {31, 31}, speeds);
        Path lens = Cli.run(
                        parent,
                        "simulate",
                        SCENE,
                        "medium.sound_speed=1500 + 300*exp(-((x - 6e-4)^2 + y^2)/2e-7)",
                        "simulate={source: 'exp(-((x - 4e-4)^2 + (y + 2e-4)^2)/5e-8)', points: 31, duration: 3.96 us, samples: 100}",
                        "simulate.sensors={mask: mask.npy, spacing: 0.1 mm}")
                .done()
                .results();
        NdArray traces = Cli.array(lens.resolve("pressure.npy"), "");
        double[] standard = run(ipasc(traces, Map.of("speed_of_sound", map), s -> Map.of()), "medium=")
                .image()
                .values();
        for (NdArray stored : List.of(map, map.transposed())) {
            Map<String, Object> fields = Map.of("speed_of_sound", stored, "ad_sampling_rate", new double[][] {{RATE}});
            Cli run = run(ipasc(traces, fields, s -> Map.of()), "medium=");
            assertThat(run.image().values()).containsExactly(standard, within(1e-9));
            assertThat(run.err()).doesNotContain("MATLAB");
        }
        Arrays.setAll(speeds, i -> 1500 + 0.001 * i);
        Map<String, Object> faint = Map.of("speed_of_sound", map, "ad_sampling_rate", new double[][] {{RATE}});
        assertThat(run(ipasc(pressure, faint, s -> Map.of()), "medium=").done().err())
                .contains("taken to be reversed");
    }
}
