package carleman.app.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Documents;
import carleman.app.internal.testing.Cli;
import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Nonlinearity;
import carleman.forward.Phantom;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.imaging.Estimate;
import carleman.imaging.ForwardOperator;
import carleman.imaging.check.Finding;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReconstructorTest {
    private static final String SCANNER = """
            domain: {x: [-10 mm, 10 mm], y: [-10 mm, 10 mm]}
            medium: {sound_speed: 1500 m/s}
            data: {sampling_rate: 8 MHz, sensors: {ring: {radius: 16 mm}}}
            image: {points: 33}
            """;
    private static final String[] STORED = {"data.pressure=frames.npy", "data.axes=[frame, sensor, time]"};
    private static final Grid GRID = Grid.of(Box.of(-0.01, 0.01, -0.01, 0.01), 33);
    private static final Traces TRACES = Simulation.of(GRID, Medium.uniform(1500), Phantom.GAUSSIANS.in(GRID.box()))
            .pressure(Sensors.ring(0.016, 64), new TimeAxis(20e-6, 161));

    @TempDir
    Path folder;

    private static double[][] frame(double factor) {
        return IntStream.range(0, 64)
                .mapToObj(s -> Tensors.scaled(factor, TRACES.trace(s)))
                .toArray(double[][]::new);
    }

    /** Stores a sound frame, one with a dead and an inverted channel, and a negative one. */
    private List<double[][]> storeFrames() throws IOException {
        double[][] faulty = frame(2);
        Arrays.fill(faulty[5], 0);
        faulty[40] = Tensors.scaled(-1, faulty[40]);
        List<double[][]> frames = List.of(frame(1), faulty, frame(-3));
        Npy.write(
                folder.resolve("frames.npy"),
                NdArray.stack(frames.stream().flatMap(Arrays::stream).toArray(double[][]::new), 3, 64, 161));
        return frames;
    }

    private static Job job(String... keys) {
        Job job = Job.parse(SCANNER);
        for (String key : keys) {
            job = job.with(key.substring(0, key.indexOf('=')), key.substring(key.indexOf('=') + 1));
        }
        return job;
    }

    private static List<String> codes(Estimate estimate) {
        return estimate.findings().stream().map(Finding::code).toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "noise.level=0.02",
                "method=backprojection data.dead_channels=[0] data.samples=[8,150] data.start_time=1us",
                "method=backprojection medium.sound_speed=auto",
                "method=backprojection data.sensors.ring.radius=16.5mm"
            })
    void framesInMemoryGetTheResultsOfTheCommandLine(String keys) throws IOException {
        List<double[][]> frames = storeFrames();
        Cli run = Cli.compute(
                folder,
                "run",
                SCANNER,
                Stream.concat(Stream.of(STORED), Stream.of(keys.split(" ", -1))).toArray(String[]::new));
        double[][] expected = Cli.array(run.results().resolve("image.npy"), "").rows();

        List<FrameResult> results = new ArrayList<>();
        try (Reconstructor reconstructor = job(keys.split(" ", -1)).reconstructor()) {
            results.addAll(reconstructor.runAll(frames.subList(0, 2)));
            results.add(reconstructor.run(frames.get(2)));
        }

        for (int i = 0; i < 3; i++) {
            Map<String, Object> row =
                    Documents.map(Documents.list(run.summary().get("frames")).get(i));
            assertThat(NdArray.of(results.get(i).image()).values()).isEqualTo(expected[i]);
            assertThat(results.get(i).summary())
                    .containsEntry("status", row.get("status"))
                    .containsEntry("misfit", row.get("misfit"));
        }
        assertThat(results.get(0).summary().get("settings"))
                .isEqualTo(run.summary().get("settings"));
        assertThat(results.stream().flatMap(result -> codes(result).stream())).hasSameElementsAs(run.codes());
        assertThat(codes(results.get(1))).contains("bad_channels");
        assertThat(frames.get(0)).isDeepEqualTo(frame(1));
    }

    @Test
    void aNamedScanDescribesTheScannerAndFixesWhatIsAuto() throws IOException {
        storeFrames();
        Job job = job(
                "data.pressure=" + folder.resolve("frames.npy"),
                STORED[1],
                "method=backprojection",
                "medium.sound_speed=auto");
        try (Reconstructor reconstructor = job.reconstructor()) {
            assertThat(codes(reconstructor.run(frame(0)))).contains("no_signal");
            FrameResult result = reconstructor.run(frame(1));
            assertThat(Documents.number(
                            Documents.map(result.summary().get("fitted")).get("medium.sound_speed")))
                    .isCloseTo(1500, within(3.0));
            assertThat(result.findings()).isEmpty();
            assertThat(result.variant()).isEqualTo("filtered");
            assertThat(result.isQuantitative()).isTrue();
        }
    }

    @Test
    void cauchyDataOfANonlinearWaveAreCheckedUnlessThatIsTurnedOff() {
        Grid grid = Grid.of(Box.of(-1, 1, -1, 1), 25);
        Medium damped = Medium.uniform(1).with(Nonlinearity.of(List.of(Nonlinearity.Argument.WT), v -> -0.5 * v[0]));
        CauchyData data = Simulation.of(grid, damped, ScalarField.of(p -> Math.exp(-16 * Tensors.sumOfSquares(p))))
                .cauchyData(grid, new TimeAxis(2, 50));
        Job job = Job.parse("{medium: {nonlinearity: -0.5*wt}, truth: exp(-16*(x^2 + y^2))}");
        List<String> stages = new ArrayList<>();
        try (Reconstructor checked = job.reconstructor();
                Reconstructor unchecked = job.with("check", "false")
                        .reportingTo(step -> stages.add(step.message()))
                        .reconstructor();
                Reconstructor elsewhere =
                        job.with("domain", "{x: [0, 2], y: [0, 2]}").reconstructor()) {
            FrameResult result = checked.run(data);
            assertThat(result.summary()).containsEntry("status", "ok").containsEntry("checked", true);
            assertThat(Documents.number(result.summary().get("relative_error"))).isLessThan(3e-3);

            FrameResult quick = unchecked.run(data);
            assertThat(quick.image().values()).isEqualTo(result.image().values());
            assertThat(codes(quick)).containsExactly("unchecked");
            assertThat(stages).isNotEmpty().noneMatch(stage -> stage.contains("Simulating"));

            assertThatIllegalArgumentException()
                    .isThrownBy(() -> elsewhere.run(data))
                    .withMessageContaining("domain: Cauchy data must lie on the boundary");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "data.axes=[time, sensor]; data.axes; [sensor][time]",
                "data.energies=[1]; data.energies; divide each image",
                "simulate.source=x; simulate; Remove this section",
                "data.sensors=; data.sensors; missing",
                "data.sampling_rate=; data.sampling_rate; such as 40 MHz",
                "data.sensors.ring.count=60; data.sensors; 64 traces",
                "data.dead_channels=64; data.dead_channels; 0 to 63"
            })
    void aWrongConfigurationNamesItsKeyAndTheMend(String override, String key, String mend) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> {
                    try (Reconstructor reconstructor = job(override).reconstructor()) {
                        reconstructor.run(frame(1));
                    }
                })
                .withMessageContainingAll(key + ":", mend);
    }

    @Test
    void aFirstFrameThatFailsDoesNotFixTheShape() {
        double[][] shortWithNan =
                Arrays.stream(frame(1)).map(trace -> Arrays.copyOf(trace, 150)).toArray(double[][]::new);
        shortWithNan[7][20] = Double.NaN;
        try (Reconstructor reconstructor = job("method=backprojection").reconstructor()) {
            assertThatIllegalArgumentException().isThrownBy(() -> reconstructor.run(shortWithNan));
            assertThat(reconstructor.run(frame(1)).trusted()).isTrue();
        }
    }

    @Test
    void theOperatorOfAConfigurationGivesTheFramesThatItReconstructs() {
        ForwardOperator operator =
                job("data.sensors.ring.count=64", "image.points=65").operator(161);
        Traces traces = operator.apply(Image.sampling(Phantom.GAUSSIANS.in(GRID.box()), operator.pixels()));
        assertThat(Tensors.norm(Tensors.sum(traces.values(), -1, TRACES.values())))
                .isLessThan(0.01 * Tensors.norm(TRACES.values()));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> job().operator(161))
                .withMessageContaining("data.sensors: ");
    }

    @Test
    void aBadFrameIsRefusedAndLeavesTheReconstructorUsable() {
        double[][] ragged = frame(1);
        ragged[3] = new double[100];
        double[][] withNan = frame(1);
        withNan[7][20] = Double.NaN;
        try (Reconstructor reconstructor = job("method=backprojection").reconstructor()) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> reconstructor.run(new double[0][]))
                    .withMessageContaining("[sensor][time]");
            double[] expected = reconstructor.run(frame(1)).image().values();
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> reconstructor.run(ragged))
                    .withMessageContaining("equally long");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> reconstructor.run(new double[161][64]))
                    .withMessageContaining("prepared for 64 sensors and 161 samples");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> reconstructor.runAll(List.of(frame(1), withNan)))
                    .withMessageContaining("NaN");
            assertThat(reconstructor.run(frame(1)).image().values()).isEqualTo(expected);
        }
    }
}
