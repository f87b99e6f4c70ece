package carleman.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.io.internal.Hdf5;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.io.internal.scan.IpascWriter;
import carleman.io.internal.scan.Plane;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScanTest {
    private static final Box BOX = Box.of(-0.01, 0.01, -0.004, 0.006);
    private static final Traces TRACES = Traces.of(
            Sensors.ring(0.02, 12),
            new TimeAxis(19e-7, 20),
            new SplittableRandom(1).doubles(240).toArray());

    @TempDir
    Path folder;

    @Test
    void anIpascFileDescribesItself() throws IOException {
        new IpascWriter(BOX, Plane.of(2), 1480, Optional.empty(), new double[0], new double[0], new double[0])
                .write(folder.resolve("scan.hdf5"), 1, frame -> TRACES);
        try (Scan scan = Scan.open(folder.resolve("scan.hdf5"))) {
            assertThat(scan.frames()).isEqualTo(1);
            assertThat(scan.pixels().orElseThrow()).isEqualTo(Grid.of(BOX, 257, 129));
            assertThat(scan.medium(BOX).orElseThrow().backgroundSpeed()).isEqualTo(1480);
            assertThat(scan.frame(0).pressure().values()).isEqualTo(TRACES.values());
            assertThat(scan.frame(0).pressure().sensors()).isEqualTo(TRACES.sensors());
            assertThat(scan.frame(0).time().step()).isCloseTo(1e-7, within(1e-20));
        }
    }

    @Test
    void plainArraysAreDescribedByTheCaller() throws IOException {
        double[] second = Tensors.scaled(2, TRACES.values());
        Arrays.fill(second, 0, 20, 5);
        Path file = folder.resolve("traces.npy");
        Npy.write(
                file,
                NdArray.stack(new double[][] {TRACES.values(), second}, 2, 12, 20)
                        .transposed());
        assertThatThrownBy(() -> Scan.open(file)).hasMessageContainingAll("traces.npy", "openTraces");
        assertThatThrownBy(() -> Scan.openTraces(file, "", Sensors.ring(1, 13), 1e7))
                .hasMessageContainingAll("traces.npy", "13 sensors");
        try (Scan scan = Scan.openTraces(file, "", TRACES.sensors(), 1e7, "time", "sensor", "frame")) {
            assertThat(scan.frames()).isEqualTo(2);
            assertThat(scan.medium(BOX)).isEmpty();
            assertThat(scan.frame(0).pressure().values()).isEqualTo(TRACES.values());
            assertThat(scan.frame(1).pressure().values()).isEqualTo(Arrays.copyOfRange(second, 20, 240));
        }
    }

    @Test
    void cauchyDataComeAsTwoArrays() throws IOException {
        NdArray f = new NdArray(new int[] {4, 6, 10}, TRACES.values());
        NdArray g = new NdArray(f.shape(), Tensors.scaled(-3, f.values()));
        Npy.write(folder.resolve("f.npy"), f);
        Npy.write(folder.resolve("g.npy"), g);
        try (Scan scan = Scan.openCauchyData(folder.resolve("f.npy"), folder.resolve("g.npy"), BOX, 2)) {
            CauchyData data = (CauchyData) scan.frame(0);
            assertThat(data.sensors()).isEqualTo(Grid.of(BOX, 6));
            assertThat(data.dirichlet(1)).isEqualTo(f.rows()[1]);
            assertThat(data.neumann(3)).isEqualTo(g.rows()[3]);
        }
    }

    @Test
    void aKWaveRecordThatStartsLateIsFilledBackToZero() {
        Map<String, NdArray> input = new HashMap<>();
        Map.of("Nx", 8.0, "Ny", 8.0, "Nz", 1.0, "Nt", 13.0, "dx", 1e-4, "dy", 1e-4, "dt", 2e-8, "c0", 1500.0)
                .forEach((name, value) -> input.put(name, NdArray.vector(value)));
        input.put("sensor_mask_index", NdArray.vector(10, 12));
        Hdf5.write(folder.resolve("in.h5"), input);
        Hdf5.write(
                folder.resolve("out.h5"),
                Map.of(
                        "p",
                        new NdArray(
                                new int[] {1, 10, 2},
                                IntStream.range(0, 20).asDoubleStream().toArray())));
        try (Scan scan = Scan.openKWave(folder.resolve("in.h5"), folder.resolve("out.h5"))) {
            assertThat(scan.frame(0).pressure().trace(1)).containsExactly(0, 0, 0, 1, 3, 5, 7, 9, 11, 13, 15, 17, 19);
        }
    }

    @ParameterizedTest
    @CsvSource({"a.npy, ''", "a.h5, image", "a.mat, image", "a.TIF, ''"})
    void anImageIsWrittenOverALongerFileAndReadBack(String name, String array) throws IOException {
        Image image = Image.sampling(ScalarField.of(p -> Math.rint(1e3 * p[0] + 3e4 * p[1])), Grid.of(BOX, 5, 3));
        Path file = Files.write(folder.resolve(name), new byte[100_000]);
        DataFiles.writeImage(file, image);
        assertThat(DataFiles.readImage(file, array, BOX).values()).isEqualTo(image.values());
        assertThat(DataFiles.readTable(file, array)[2][4]).isEqualTo(image.at(4, 2));
        assertThatThrownBy(() -> DataFiles.writeImage(folder.resolve("a.jpg"), image))
                .hasMessageContaining(".tif");
        assertThat(Files.size(file)).isLessThan(100_000);
        assertThat(folder.toFile().list()).containsExactly(name);
    }
}
