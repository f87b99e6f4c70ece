package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Documents;
import carleman.app.internal.testing.Cli;
import carleman.io.internal.FileSeries;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Tensors;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One scan as many programs have saved it, and runs of k-Wave that are each awkward in a way. */
class ReferenceFilesTest {
    @TempDir
    Path folder;

    private final Path files = Cli.referenceData().resolve("files");

    private Cli run(Path yaml) {
        return Cli.of(
                "run",
                yaml.toString(),
                "--out",
                folder.resolve(yaml.getFileName()).toString());
    }

    private Cli inspected(String name, String... more) {
        return Cli.run(
                folder,
                "run",
                Cli.of("inspect", files.resolve(name).toString()).done().out(),
                more);
    }

    @Test
    void everyFormGivesTheSameImage() {
        double[] expected = run(files.resolve("plain.yaml")).image().values();
        assertThat(FileSeries.matching(files, "*.yaml")).hasSize(18).allSatisfy(yaml -> {
            Cli run = run(yaml);
            assertThat(Tensors.norm(Tensors.sum(run.image().values(), -1, expected)))
                    .isLessThan(1e-6 * Tensors.norm(expected));
            assertThat(run.codes()).isEmpty();
        });
    }

    @ParameterizedTest
    @CsvSource({
        "scope, ''",
        "matlab-mask.mat, ''",
        "csv-late-start.csv, ''",
        "ipasc-gains.hdf5, ''",
        "raw.dat, 25 MHz",
        "matlab-cell.mat, 25 MHz",
        "matlab-sparse-beside.mat, 25 MHz"
    })
    void whatInspectPrintsRunsOnceItHasWhatTheFileLacks(String name, String rate) {
        Cli run = inspected(
                        name,
                        "method=backprojection",
                        "image.points=41",
                        rate.isEmpty() ? "data.mend=true" : "data.sampling_rate=" + rate)
                .done();
        assertThat(Documents.number(Documents.map(run.summary().get("fitted")).get("medium.sound_speed")))
                .isCloseTo(1500, within(10.0));
    }

    @Test
    void everyTiffHoldsTheSameGaussian() {
        assertThat(FileSeries.matching(files, "tiff/*.tif")).hasSize(7).allSatisfy(file -> {
            NdArray picture = Cli.array(file, "");
            double peak = file.toString().contains("miniswhite") ? 5 : 1;
            assertThat(picture.rows()[32 - 12][20]).isEqualTo(peak);
            assertThat(picture.values())
                    .containsExactly(
                            Tensors.scaled(
                                    peak,
                                    Cli.array(files.resolve("tiff/float32.tif"), "")
                                            .values()),
                            within(1e-3));
        });
    }

    @Test
    void otherFilesAreReadOrNamed() {
        assertThat(Cli.array(files.resolve("other/vera73.mat"), "RcvData{1}").shape())
                .containsExactly(400, 64);
        assertThat(Cli.array(files.resolve("other/octsp.mat"), "").shape()).containsExactly(64, 400);
        for (String filter : List.of("szip", "blosc")) {
            assertThatThrownBy(() -> Cli.array(files.resolve("other/" + filter + ".h5"), "p"))
                    .hasMessageContainingAll("compressed with " + filter, "h5repack")
                    .hasMessageNotContaining("damaged");
        }
    }

    /** Returns the correlation of an image with the run's p0, or with its sum along z for an image of a plane. */
    private double likeness(Cli run, String name, int... offset) {
        NdArray image = run.image();
        NdArray p0 = Cli.array(files.resolve("kwave/" + name + "/input.h5"), "p0_source_input")
                .squeezed();
        if (p0.rank() > image.rank()) {
            p0 = new NdArray(
                    Arrays.copyOfRange(p0.shape(), 1, 3),
                    Arrays.stream(p0.rows())
                            .reduce((a, b) -> Tensors.sum(a, 1, b))
                            .orElseThrow());
        }
        return correlation(image.values(), p0.slice(offset, image.shape()).values());
    }

    private static double correlation(double[] a, double[] b) {
        Stream.of(a, b).forEach(values -> Tensors.centre(values, 0, values.length));
        return Arrays.stream(Tensors.multiply(a.clone(), b)).sum() / Tensors.norm(a) / Tensors.norm(b);
    }

    @Test
    void kWavesAwkwardRuns() {
        assertThat(inspected("kwave/driven").err()).contains("driven source", "no p0");
        assertThat(inspected("kwave/sensors-in-pml/input.h5", "method=backprojection")
                        .err())
                .contains("220 of 220 sensors", "absorbing layer");
        assertThat(likeness(inspected("kwave/half-ring/output.h5"), "half-ring", 12, 12))
                .isGreaterThan(0.999);
        assertThat(likeness(inspected("kwave/plane", "iterative.iterations=30"), "plane", 6, 7, 7))
                .isGreaterThan(0.9);
        Cli volume = inspected("kwave/ring-in-3d-lens", "iterative.iterations=3");
        assertThat(volume.image().shape()).containsExactly(20, 47, 47);
        assertThat(volume.err()).contains("give a 2-D domain");
        assertThat(likeness(
                        inspected(
                                "kwave/ring-in-3d-lens",
                                "domain={x: [-2 mm, 2 mm], y: [-2 mm, 2 mm]}",
                                "image.points=41",
                                "method=time-reversal"),
                        "ring-in-3d-lens",
                        12,
                        12))
                .isGreaterThan(0.99);
    }

    @Test
    void theMouseComesStraightFromItsScanner() {
        Cli run = Cli.run(
                folder,
                "run",
                "data: {ithera: '" + Cli.referenceData().resolve("ithera/Scan_9") + "'}",
                "medium.sound_speed=1468",
                "domain={x: [-12.4875 mm, 12.4875 mm], y: [-12.4875 mm, 12.4875 mm]}",
                "image.points=333");
        double[] stored = Cli.array(
                        Cli.referenceData().resolve("mouse/test_data.hdf5"), "recons/Reference Backprojection/0")
                .squeezed()
                .rows()[0];
        assertThat(correlation(run.image().values(), stored)).isGreaterThan(0.9);
        assertThat(run.codes()).containsExactly("second_speed");
    }
}
