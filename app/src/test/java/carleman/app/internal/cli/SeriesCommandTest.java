package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.testing.Cli;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The motion, the averages and the regions of a series, whose pixels are 0.25 mm wide. */
class SeriesCommandTest {
    @TempDir
    Path folder;

    private static double[] column(List<Map<String, String>> rows, String name) {
        return rows.stream()
                .mapToDouble(row -> Double.parseDouble(row.get(name)))
                .toArray();
    }

    /** Returns the traces of the balls after a shift in millimetres, and a stretch along y. */
    private static double[][] moved(int seed, double x, double y, double stretch) {
        return Balls.traces(
                seed,
                Arrays.stream(Balls.CENTERS)
                        .map(center -> new double[] {center[0] + x, stretch * center[1] + y})
                        .toArray(double[][]::new));
    }

    @Test
    void shiftsAreFoundAndABreathIsLeftOutOfItsAverage() throws IOException {
        double[] x = {0, 0.33, -0.6, 0.1, 0, 0.9};
        double[] y = {0, -0.21, 0.07, 0.45, 0, -0.8};
        Balls.write(
                folder,
                IntStream.range(0, 6)
                        .mapToObj(i -> moved(i, x[i], y[i], i == 4 ? 1.3 : 1))
                        .toArray(double[][][]::new));
        Cli run = Cli.run(
                        folder,
                        "run",
                        Balls.YAML + "motion: rigid\naverage: 3\nregions: {ball: 'hypot(x - 0.002, y) < 3e-4'}",
                        "data.timestamps=[10, 11, 12, 13, 14, 18]")
                .done();

        List<Map<String, String>> motion = run.table("motion.csv");
        for (int frame : new int[] {0, 1, 2, 3, 5}) {
            assertThat(column(motion, "shift_x")[frame]).isCloseTo(x[frame] * 1e-3, within(2e-5));
            assertThat(column(motion, "shift_y")[frame]).isCloseTo(y[frame] * 1e-3, within(2e-5));
        }
        assertThat(motion)
                .extracting(row -> row.get("spoiled"))
                .containsExactly("false", "false", "false", "false", "true", "false");
        assertThat(run.codes()).containsExactly("motion");
        double[][] images = run.image().rows();
        assertThat(images[5]).containsExactly(images[0], within(0.15 * Tensors.maxAbs(images[0])));
        assertThat(Cli.array(run.results().resolve("average.npy"), "").rows()[1])
                .containsExactly(Tensors.scaled(0.5, Tensors.sum(images[3], 1, images[5])), within(1e-15));

        List<Map<String, String>> regions = run.table("regions.csv");
        assertThat(column(regions, "frame")).containsExactly(0, 3);
        assertThat(column(regions, "time")).containsExactly(1, 5);
        assertThat(column(regions, "image")[1] / column(regions, "image")[0]).isCloseTo(1, within(0.03));
        assertThat(run.results().resolve("regions.png")).exists();
        assertThat(run.results().resolve("report.html")).content().contains("time (s)", "<h2>Motion</h2>");
    }

    @Test
    void aMaskAConditionAndAPolygonSelectTheSamePixels() throws IOException {
        Balls.write(folder, Balls.traces(1), Balls.changed(Balls.traces(1), v -> Double.NaN));
        int[] offset = {18, 26};
        int[] extent = {4, 5};
        Npy.write(
                folder.resolve("mask.npy"),
                new NdArray(
                        new int[] {41, 41},
                        IntStream.range(0, 41 * 41)
                                .mapToDouble(i -> i / 41 >= 18 && i / 41 < 22 && i % 41 >= 26 && i % 41 < 31 ? 255 : 0)
                                .toArray()));
        Cli run = Cli.run(folder, "run", Balls.YAML + """
                motion: rigid
                regions:
                  "=1+1": mask.npy
                  "<b>1.5 mm</b>": "abs(x - 0.002) < 6e-4 && y > -6e-4 && y < 3e-4"
                  polygon: [[1.4 mm, -0.6 mm], [2.6 mm, -0.6 mm], [2.6 mm, 0.3 mm], [1.4 mm, 0.3 mm]]
                  millimetres: "hypot(x, y) < 2"
                  whole: 1
                """);
        double[] values = new NdArray(
                        new int[] {41, 41},
                        Cli.array(run.results().resolve("image.npy"), "").rows()[0])
                .slice(offset, extent)
                .values();
        double mean = Arrays.stream(values).average().orElseThrow();
        List<Map<String, String>> rows = run.table("regions.csv");
        assertThat(rows.subList(0, 3))
                .allSatisfy(row -> {
                    assertThat(row).containsEntry("pixels", "20").containsEntry("status", "ok");
                    assertThat(Double.parseDouble(row.get("area"))).isCloseTo(1.25e-6, within(1e-15));
                    assertThat(Double.parseDouble(row.get("image"))).isCloseTo(mean, within(1e-15));
                    assertThat(Math.pow(Double.parseDouble(row.get("image_std")), 2))
                            .isCloseTo(Tensors.sumOfSquares(values) / 20 - mean * mean, within(1e-15));
                })
                .extracting(row -> row.get("region"))
                .containsExactly("'=1+1", "<b>1.5 mm</b>", "polygon");
        assertThat(rows.get(5)).containsEntry("status", "missing").containsEntry("image", "");
        assertThat(run.err()).contains("millimetres covers the whole image").doesNotContain("whole covers");
        assertThat(run.results().resolve("report.html"))
                .content()
                .contains("&lt;b&gt;1.5 mm")
                .doesNotContain("<b>1.5");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "regions={a.b: 'hypot(x - 2, y) < 1'}; regions.a.b; in metres",
                "regions={a: [[0, 0], [1 mm, 0]]}; regions.a; three corners",
                "regions={a: labels.npy}; regions.a; a mask for each label",
                "regions={a: wide.npy}; regions.a; transposed",
                "regions={a: none.npy}; regions.a; does not exist",
                "motion=elastic; motion; none, rigid",
                "average=0; average; whole number",
                "data.timestamps=[1, 2, 3]; data.timestamps; for 2 frames"
            })
    void aMistakeIsNamed(String override, String key, String remedy) throws IOException {
        Balls.write(folder, Balls.traces(1), Balls.traces(2));
        Npy.write(folder.resolve("labels.npy"), new NdArray(new int[] {2, 2}, new double[] {0, 1, 2, 2}));
        Npy.write(folder.resolve("wide.npy"), new NdArray(new int[] {9, 8}, new double[72]));
        Cli run = Cli.compute(folder, "run", Balls.YAML, override, "image.points=[9, 8]");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(key + ": ", remedy);
        assertThat(run.results()).doesNotExist();
    }
}
