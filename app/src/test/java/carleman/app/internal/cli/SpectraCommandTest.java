package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Examples;
import carleman.app.internal.testing.Cli;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Execution(ExecutionMode.SAME_THREAD) // The tests share a folder.
class SpectraCommandTest {
    private static final String EXAMPLE = Examples.text("spectra");

    @TempDir
    static Path parent;

    /** Holds the example's traces, and the configuration that reads them. */
    private static Path folder;

    private static String stored;

    @BeforeAll
    static void simulate() throws IOException {
        folder = Cli.run(parent, "simulate", EXAMPLE, "simulate.points=21", "simulate.sensors.ring.count=48", "noise=")
                .done()
                .results();
        stored = Files.readString(folder.resolve("config.yaml")) + "method: backprojection\nimage: {points: 21}\n";
    }

    /** The vessels lie in the middle row, 0.3 and 0.7 of the way across. */
    private static void assertSaturations(double[] so2, double left, double right) {
        assertThat(new double[] {so2[10 * 21 + 6], so2[10 * 21 + 14]})
                .containsExactly(new double[] {left, right}, within(0.002));
        assertThat(so2[0]).isNaN();
    }

    private static NdArray result(Cli run, String name) {
        return Cli.array(run.done().results().resolve(name + ".npy"), "");
    }

    @Test
    void oneSweepGivesMapsAndPictures() {
        Cli run = Cli.run(folder, "run", stored, "output.formats=matlab");
        assertThat(run.image().shape()).containsExactly(4, 21, 21);
        assertThat(result(run, "unmixed").shape()).containsExactly(2, 21, 21);
        assertThat(result(run, "so2").shape()).containsExactly(21, 21);
        assertSaturations(result(run, "so2").values(), 0.9, 0.5);
        assertSaturations(Cli.array(run.results().resolve("image.mat"), "so2").values(), 0.9, 0.5);
        assertThat(result(run, "thb").values()[10 * 21 + 6]).isCloseTo(1, within(0.05));
        assertThat(run.results().toFile().list()).contains("so2.png", "thb.png", "unmixed-hbo2.png", "unmixed-hb.png");
        assertThat(run.codes()).isEmpty();
    }

    @Test
    void sweepsMayComeAfterTheWavelengthsAndEachPulseHasItsEnergy() throws IOException {
        NdArray traces = Cli.array(folder.resolve("pressure.npy"), "");
        double[] energies = {1, 5, 2, 6, 3, 7, 4, 9};
        Npy.write(
                folder.resolve("sweeps.npy"),
                NdArray.stack(
                        IntStream.range(0, 8)
                                .mapToObj(f -> Tensors.scaled(energies[f], traces.rows()[f / 2]))
                                .toArray(double[][]::new),
                        4,
                        2,
                        48,
                        traces.shape()[2]));
        Files.writeString(
                folder.resolve("table.txt"),
                "lambda\tHb\tother\tHbO2\nnm\tcm-1/M\tcm-1/M\tcm-1/M\n900\t2\t1\t5\n800\t3\t1\t3\n650\t6\t1\t1\n");
        String[] keys = {
            "data.pressure=sweeps.npy",
            "data.axes=[wavelength, frame, sensor, time]",
            "data.energies=" + Arrays.toString(energies),
            "data.wavelengths=[700, 760, 800, 880]",
            "unmix={spectra: table.txt, components: [HbO2, Hb]}"
        };
        Cli run = Cli.run(folder, "run", stored, keys);
        assertThat(result(run, "unmixed").shape()).containsExactly(2, 2, 21, 21);
        Arrays.stream(result(run, "so2").rows()).forEach(so2 -> assertSaturations(so2, 0.9, 0.5));
        assertThat(Cli.run(
                                folder,
                                "run",
                                stored,
                                Stream.concat(Arrays.stream(keys), Stream.of("data.frames=[0, 1, 2]"))
                                        .toArray(String[]::new))
                        .err())
                .contains("the same of each");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "data.frames=[1]| at least 2 different wavelengths",
                "data.wavelengths=[700 nm, 760 nm, 800 nm, 1064 nm]| 1064 nm lies outside the table",
                "data.wavelengths=[700 nm, 760 nm]| their axis of the data has 4",
                "data.wavelengths=| Give data.wavelengths",
                "data.energies=[1, 2, 3]| 3 energies",
                "data.energies=[1, 0, 1, 1]| frame 1 has the energy 0",
                "unmix.components.hb=fallen| Name one of: nm, rising, falling",
                "unmix.components.hb=rising| cannot be told apart",
                "unmix.threshold=10| share of the peak"
            })
    void whatCannotBeUnmixedIsRefusedBeforeAnyWork(String override, String message) {
        Cli run = Cli.run(folder, "run", stored, override);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err().lines()).singleElement().asString().contains(message);
    }

    @Test
    void wavelengthsThatAreCloseDrawAFinding() {
        assertThat(Cli.run(folder, "run", stored, "data.wavelengths=[799, 800, 801, 802]")
                        .codes())
                .contains("unmixing");
    }

    @Test
    void twoVesselsOfBloodAreRecoveredUnderNoise() {
        Path table = Cli.referenceData().resolve("spectra/prahl.txt");
        String vessels = "%s*(hypot(x + apart, y) < width) + %s*(hypot(x - apart, y) < width)";
        Cli run = Cli.run(
                folder,
                "run",
                EXAMPLE,
                "unmix={spectra: '" + table + "', components: {hbo2: Hb02, hb: Hb}}",
                "image.points=21",
                "simulate.wavelengths=[715 nm, 760 nm, 800 nm, 850 nm]",
                "simulate.absorbers.hbo2=" + vessels.formatted(0.95, 0.6),
                "simulate.absorbers.hb=" + vessels.formatted(0.05, 0.4));
        double[] so2 = result(run, "so2").values();
        assertThat(new double[] {so2[10 * 21 + 6], so2[10 * 21 + 14]})
                .containsExactly(new double[] {0.95, 0.6}, within(0.01));
    }
}
