package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.config.Documents;
import carleman.app.internal.testing.Cli;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.Hdf5;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.formula.Formula;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files in k-Wave's layout, filled by our own solver, for the cases that its reference run does not cover. */
class KWaveFilesTest {
    private static final double DX = 1e-4;
    private static final double DT = 3e-8;
    private static final double DENSITY = 1000;

    @TempDir
    Path folder;

    /** Further datasets of the input file. */
    private final Map<String, Object> more = new HashMap<>();

    private static NdArray scalar(double value) {
        return new NdArray(new int[] {1, 1, 1}, new double[] {value});
    }

    private Cli run(int[] shape, Predicate<int[]> isSensor, int samples, boolean velocity) {
        int d = shape[2] == 1 ? 2 : 3;
        int[] onDisk = {shape[2], shape[1], shape[0]};
        IntFunction<int[]> offsets = index -> IntStream.range(0, d)
                .map(a -> Tensors.indices(index, onDisk)[2 - a] - shape[a] / 2)
                .toArray();
        int[] mask = IntStream.range(0, Tensors.size(shape))
                .filter(index -> isSensor.test(offsets.apply(index)))
                .toArray();
        String source = "exp(-((x - 1e-4)^2 + y^2" + (d == 3 ? " + (z + 0.5e-4)^2" : "") + ")/7e-8)";
        Box box = Box.of(IntStream.range(0, 2 * d)
                .mapToDouble(i -> i % 2 == 0 ? -12 * DX : 12 * DX)
                .toArray());
        Simulation simulation = Simulation.of(
                Image.sampling(Formula.parse(source, List.of("x", "y", "z"))::sample, Grid.of(box, 25)),
                Medium.uniform(1500));
        BiFunction<Integer, Double, double[]> shifted = (axis, shift) -> simulation
                .pressure(
                        Sensors.at(Arrays.stream(mask)
                                .mapToObj(offsets)
                                .map(o -> IntStream.range(0, d)
                                        .mapToDouble(a -> (o[a] + (a == axis ? shift : 0)) * DX)
                                        .toArray())
                                .toArray(double[][]::new)),
                        new TimeAxis((samples - 1) * DT, samples))
                .values();
        Function<double[], NdArray> stored =
                traces -> new NdArray(new int[] {1, mask.length, samples}, traces).permuted(0, 2, 1);
        Map<String, Object> input =
                Documents.of("Nt", scalar(samples), "dt", scalar(DT), "c0", scalar(1500), "rho0", scalar(DENSITY));
        Map<String, Object> output = Documents.of("p", stored.apply(shifted.apply(0, 0.0)));
        for (int a = 0; a < 3; a++) {
            input.putAll(Documents.of("N" + "xyz".charAt(a), scalar(shape[a]), "d" + "xyz".charAt(a), scalar(DX)));
        }
        for (int a = 0; a < d && velocity; a++) {
            double[] ahead = shifted.apply(a, 0.01);
            double[] behind = shifted.apply(a, -0.01);
            double[] u = new double[ahead.length];
            Arrays.setAll(
                    u,
                    i -> i % samples == 0 ? 0 : u[i - 1] - DT / DENSITY * (ahead[i - 1] - behind[i - 1]) / (0.02 * DX));
            output.put("u" + "xyz".charAt(a) + "_non_staggered", stored.apply(u));
        }
        input.put(
                "sensor_mask_index",
                new NdArray(
                        new int[] {1, 1, mask.length},
                        Arrays.stream(mask).mapToDouble(index -> index + 1).toArray()));
        input.putAll(more);
        Hdf5.write(folder.resolve("in.h5"), input);
        Hdf5.write(folder.resolve("out.h5"), output);
        return Cli.run(folder, "run", "data: {kwave: {input: in.h5, output: out.h5}}", "truth=" + source);
    }

    @Test
    void aRingOfGridPoints() {
        assertThat(run(new int[] {64, 61, 1}, o -> Math.abs(Math.hypot(o[0], o[1]) - 25) < 0.5, 140, false)
                        .error())
                .isLessThan(0.02);
        assertThat(Cli.run(folder, "run", "data: {kwave: {input: out.h5, output: in.h5}}")
                        .err())
                .contains("swapped");
    }

    @Test
    void aPartOfTheMediumThatCannotBeModelledIsNamedAndLeftOut() {
        more.putAll(Documents.of("absorbing_flag", scalar(1), "alpha_coeff", scalar(1e-3), "alpha_power", scalar(2.5)));
        Cli run = run(new int[] {40, 40, 1}, o -> Math.max(Math.abs(o[0]), Math.abs(o[1])) == 12, 70, false);
        assertThat(run.error()).isLessThan(0.02);
        assertThat(run.err()).contains("had absorption", "at most 2");
    }

    @Test
    void aCuboidWithVelocity() {
        int[] half = {9, 8, 8};
        Predicate<int[]> onFaces = o ->
                IntStream.range(0, 3).map(a -> Math.abs(o[a]) - half[a]).max().orElseThrow() == 0;
        Cli run = run(new int[] {24, 21, 22}, onFaces, 42, true);
        assertThat(run.error()).isLessThan(0.005);
        assertThat(run.image().shape()).containsExactly(17, 17, 19);
    }

    @Test
    void aMaskOfCuboidsGivesTheImageOfItsPoints() {
        Cli binary = run(
                new int[] {40, 40, 1},
                o -> Math.abs(o[0]) <= 12 && (o[1] == -12 || o[1] == -11 || o[1] == 12),
                70,
                false);
        NdArray p = Cli.array(folder.resolve("out.h5"), "p");
        Map<String, Object> input = new HashMap<>();
        try (ArrayFile file = ArrayFile.open(folder.resolve("in.h5"))) {
            file.arrays().forEach((name, array) -> input.put(name, array.read()));
        }
        input.remove("sensor_mask_index");
        input.put(
                "sensor_mask_corners",
                new NdArray(new int[] {1, 2, 6}, new double[] {9, 9, 1, 33, 10, 1, 9, 33, 1, 33, 33, 1}));
        Hdf5.write(folder.resolve("in.h5"), input);
        Hdf5.write(
                folder.resolve("out.h5"),
                Map.of(
                        "p/1",
                                new NdArray(
                                        new int[] {70, 1, 2, 25},
                                        p.slice(new int[3], new int[] {1, 70, 50})
                                                .values()),
                        "p/2",
                                new NdArray(
                                        new int[] {70, 1, 1, 25},
                                        p.slice(new int[] {0, 0, 50}, new int[] {1, 70, 25})
                                                .values())));
        assertThat(Cli.run(folder, "run", "data: {kwave: {input: in.h5, output: out.h5}}")
                        .image()
                        .values())
                .isEqualTo(binary.image().values());
    }

    @Test
    void aDrivenRunIsRefusedUnlessItHasAnInitialPressureToo() {
        Predicate<int[]> box = o -> Math.max(Math.abs(o[0]), Math.abs(o[1])) == 12;
        more.putAll(Documents.of("ux_source_flag", scalar(70), "pml_x_size", scalar(9)));
        assertThat(run(new int[] {40, 40, 1}, box, 70, false).err()).contains("driven source and no initial pressure");
        more.put("p0_source_flag", scalar(1));
        assertThat(run(new int[] {40, 40, 1}, box, 70, false).done().err())
                .contains("varies in time", "52 of 96 sensors lie inside");
    }
}
