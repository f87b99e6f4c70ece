package carleman.app.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Documents;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** However much a page is given, it stays small, says what it left out, and holds only values of the result. */
class PageTest {
    private static final long MOST = 20_000_000;

    @TempDir
    Path folder;

    private static ImageViewer viewer(int[] extents, int[] shape) {
        List<ImageViewer.Slider> sliders = IntStream.range(0, extents.length)
                .mapToObj(s -> new ImageViewer.Slider(
                        "slider " + s,
                        IntStream.range(0, extents[s]).mapToObj(String::valueOf).toList(),
                        List.of()))
                .toList();
        ImageViewer.Picture picture = picture(shape);
        ImageViewer.Layer layer = new ImageViewer.Layer(
                "p",
                ImageViewer.Role.MAIN,
                IntStream.range(0, extents.length).boxed().toList(),
                view -> Optional.of(picture));
        return new ImageViewer(
                ImageViewer.Kind.FRAMES,
                sliders,
                List.of(layer),
                shape,
                view -> new ImageViewer.Caption(Arrays.toString(view), true),
                new int[shape.length],
                Optional.empty());
    }

    /** Each value is its own index, and each axis counts its points. */
    private static ImageViewer.Picture picture(int[] shape) {
        return new ImageViewer.Picture(
                new NdArray(
                        shape,
                        IntStream.range(0, Tensors.size(shape)).asDoubleStream().toArray()),
                Arrays.stream(shape).mapToObj(n -> new Axis("x", 0, n - 1)).toList());
    }

    private String written(Page page) throws IOException {
        Path file = folder.resolve("report.html");
        page.write(file);
        assertThat(Files.size(file)).isLessThan(MOST);
        return Files.readString(file);
    }

    private static int[] numbers(String text) {
        return Arrays.stream(text.split(" ")).mapToInt(Integer::parseInt).toArray();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "70; 257 257; page: digits below 3e-5",
                "5000 9; 333 333; page: all but 6 of the 5000 values of slider 0; all but 7 of the 9 values of slider 1",
                "1; 200 200 200; page: all but 100 × 200 × 200 of the 200 × 200 × 200 points",
                "100000; 2 2; of the 100000 values of slider 0. All is in image.npy"
            })
    void aLargeResultIsThinned(String extents, String shape, String said) throws IOException {
        Page page = new Page("Large");
        page.viewer(viewer(numbers(extents), numbers(shape)), List.of(), "image.npy");
        assertThat(written(page).lines().filter(line -> line.contains("Left out")))
                .singleElement()
                .asString()
                .contains(said);
    }

    @Test
    void aSmallResultIsWhole() throws IOException {
        Page page = new Page("Small");
        page.viewer(viewer(new int[] {30}, new int[] {257, 257}), List.of(), "image.npy");
        assertThat(written(page).lines().filter(line -> line.contains("Left out")))
                .isEmpty();
    }

    @Test
    void whatWouldMakeItTooLargeIsDroppedAndNamed() throws IOException {
        Page page = new Page("Crowded");
        page.heading("Pictures");
        for (int i = 0; i < 20; i++) {
            page.figure(Figure.of(new byte[1_000_000], "µ"));
        }
        page.configuration("x".repeat(1_000_000));
        assertThat(written(page).lines().filter(line -> line.contains("Left out")))
                .anyMatch(line -> line.contains("the rest of config.yaml"))
                .anyMatch(line -> line.contains("6 parts of Pictures"));
    }

    @Test
    void thinnedValuesStandAtTheirOwnPositions() {
        SplittableRandom random = new SplittableRandom(5);
        for (int trial = 0; trial < 200; trial++) {
            int[] full = random.ints(2 + trial % 2, 2, 20).toArray();
            int most = random.nextInt(8, 600);
            int bits = random.nextBoolean() ? 16 : 32;
            PackedArray packed = PackedArray.of(picture(full), most, bits);
            int[] shape = Documents.list(packed.tree().get("shape")).stream()
                    .mapToInt(n -> (int) Documents.number(n))
                    .toArray();
            assertThat(Tensors.size(shape)).isLessThanOrEqualTo(most);
            List<Object> axes = Documents.list(packed.tree().get("axes"));
            double scale = Documents.number(packed.tree().get("scale"));
            ByteBuffer bytes =
                    ByteBuffer.wrap(Base64.getDecoder().decode(packed.base64())).order(ByteOrder.LITTLE_ENDIAN);
            for (int flat = 0; flat < Tensors.size(shape); flat++) {
                int[] at = Tensors.indices(flat, shape);
                Arrays.setAll(at, a -> (int) Math.round(
                        at[a] * Documents.number(Documents.map(axes.get(a)).get("high")) / (shape[a] - 1)));
                double value = scale * (bits == 32 ? bytes.getFloat() : bytes.getShort() / 32767.0);
                assertThat(value).isCloseTo(Tensors.flat(at, full), within(2e-5 * scale));
            }
        }
    }

    @Test
    void aLongCurveKeepsItsSpike() {
        double[] y = new double[100_000];
        y[54_321] = -7;
        LinePlot.Curve drawn = LinePlot.of(
                        "",
                        "",
                        "",
                        new LinePlot.Curve(
                                "",
                                IntStream.range(0, y.length).asDoubleStream().toArray(),
                                y))
                .drawable(false)
                .get(0);
        assertThat(drawn.x()).hasSizeLessThan(1300).isSorted().contains(54_321);
        assertThat(drawn.y()).contains(-7);
    }

    @Test
    void namesAreNotJoinedByLines() {
        List<LinePlot.Curve> curves = List.of(new LinePlot.Curve("a", new double[] {0, 1}, new double[] {1, 2}));
        assertThat(new LinePlot("", "method", "", true, curves, List.of("carleman", "iterative")).svg())
                .contains("<circle")
                .doesNotContain("polyline");
        assertThat(new LinePlot("", "noise", "", true, curves, List.of()).svg()).contains("polyline");
    }
}
