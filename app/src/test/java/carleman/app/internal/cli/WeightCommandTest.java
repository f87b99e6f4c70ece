package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Examples;
import carleman.app.internal.testing.Cli;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The weight in space and time, round domains and the intermediate results, through the command line. */
class WeightCommandTest {
    private static final String DISC = Examples.text("disc");
    private static final String[] QUICK = {"simulate.points=25", "image=", "output.internals=false"};

    @TempDir
    Path folder;

    private Cli disc(String... more) {
        return Cli.compute(
                folder,
                "run",
                DISC,
                Stream.concat(Stream.of(QUICK), Stream.of(more)).toArray(String[]::new));
    }

    private static Map<String, Object> settings(Cli run) {
        return Documents.map(run.summary().get("settings"));
    }

    @Test
    void theSearchFindsAWeightAndItsConfigurationRepeatsTheImage() throws IOException {
        Cli run = disc("carleman.modes=37", "carleman.rho=2", "carleman.window=1.9")
                .done();
        assertThat(run.error()).isLessThan(0.005);
        assertThat(run.codes()).isEmpty();
        assertThat(run.out()).contains("Carleman weight: λ = 2, the least", "η = 0.32", "window 1.9", "clipped at");
        assertThat(settings(run))
                .containsEntry("weight", Map.of("lambda", 2.0, "eta", 0.32))
                .containsEntry("modes", 37)
                .containsEntry("rho", 2.0)
                .containsEntry("window", 1.9);
        assertThat(Documents.number(settings(run).get("clip"))).isBetween(2.2, 4.0);

        Cli again = run.again();
        assertThat(Documents.list(again.summary().get("attempts"))).hasSize(1);
        assertThat(again.image().values()).containsExactly(run.image().values(), within(1e-12));
    }

    @Test
    void plainIterationConvergesUnderAWeightAndNotWithout() {
        Cli steep = disc("carleman={weight: {lambda: 4, eta: 0.3}, acceleration: false, remedies: false}")
                .done();
        assertThat(steep.error()).isLessThan(0.005);
        assertThat(steep.number("contraction_factor")).isLessThan(0.5);
        Cli flat = disc("carleman.weight=flat");
        assertThat(flat.status()).isEqualTo(3);
        assertThat(Documents.list(flat.summary().get("attempts"))).hasSize(1);
        assertThat(flat.err()).contains("carleman.weight: auto");
    }

    @Test
    void aStatedBoundBelowTheWaveHoldsAndIsNotTrusted() {
        Cli run = disc("carleman.weight.lambda=3", "carleman.clip=0.3");
        assertThat(run.status()).isEqualTo(3);
        assertThat(settings(run)).containsEntry("clip", 0.3);
    }

    @Test
    void aLinearWaveUnderTooSteepAWeightIsNotTrusted() {
        assertThat(disc("medium=", "carleman.weight.lambda=3").done().codes()).isEmpty();
        Cli run = disc("medium=", "noise.level=0.1", "carleman.weight.lambda=12");
        assertThat(run.status()).as(run.err()).isEqualTo(3);
        assertThat(run.err()).contains("remove carleman.weight");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "carleman.weight=steep | carleman.weight: \"steep\" is not one of auto, flat",
                "carleman.weight.lambda=-1 | carleman.weight.lambda: λ must be finite and not negative",
                "carleman.weight.eta=2 | carleman.weight.eta: η must lie between 0 and 1",
                "carleman.weight.lambda=60 | carleman.weight: the weight is too steep for double precision",
                "carleman={weight: {lambda: 2}, lambda: 4, beta: 1, center: [0, -2.5]} | cannot be combined",
                "medium.memory=1/t | medium.memory: the kernel must be finite at t = 0",
                "medium.memory=x*t | medium.memory:",
                "simulate.sensors={line: {from: [-1, 1], to: [1, 1]}} | simulate.neumann: the normal derivative is recorded on a circle"
            })
    void badSettingsAreNamed(String setting, String message) {
        Cli run = disc(setting);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }

    @Test
    void simulatedFilesOnACircleAreReadBackWithTheirPulseAndTheirMemory() throws IOException {
        Npy.write(
                folder.resolve("pulse.npy"),
                NdArray.vector(IntStream.rangeClosed(0, 8)
                        .mapToDouble(i -> 7 * Math.pow(Math.sin(Math.PI * i / 8), 2))
                        .toArray()));
        Cli made = Cli.run(
                folder,
                "simulate",
                DISC,
                "medium={nonlinearity: -w^3, memory: -10*exp(-t)}",
                "simulate.points=25",
                "simulate.samples=81",
                "simulate.impulse_response=pulse.npy",
                "simulate.impulse_response_origin=0",
                "image=",
                "output={report: false}");
        assertThat(Cli.array(made.done().results().resolve("neumann.npy"), "").shape())
                .containsExactly(96, 81);
        Cli run = made.again();
        assertThat(run.error()).isLessThan(0.008);
        assertThat(run.codes()).isEmpty();
        assertThat(made.again("data.deconvolve=false", "check=false").error()).isGreaterThan(0.02);
        assertThat(made.again("medium.memory=", "carleman.remedies=false").status())
                .isEqualTo(3);
    }

    @Test
    void theNeumannDataOfAnArcAreNotDroppedInSilence() {
        Cli run = disc("medium=", "simulate.sensors.ring={radius: 1, count: 72, first_angle: 0, last_angle: 270 deg}")
                .done();
        assertThat(run.error()).isLessThan(0.02);
        assertThat(run.err()).contains("The Neumann data were not used");
    }

    @Test
    void pressureOnARingAroundAStronglyNonlinearObjectSuffices() {
        Cli.assumeSlowTests();
        Cli run = disc(
                        "medium.nonlinearity=-60*sin(w)*(1 - tanh((hypot(x, y) - 0.75)/0.08))/2",
                        "simulate.neumann=false")
                .done();
        assertThat(run.error()).isLessThan(0.02);
        assertThat(Documents.number(Documents.map(settings(run).get("weight")).get("lambda")))
                .isPositive();
    }

    /** Under a flat weight the completion of this arc follows a wrong fixed point. */
    @Test
    void anArcAroundAStronglyNonlinearWaveIsCompletedUnderAWeight() {
        Cli.assumeSlowTests();
        Cli run = disc(
                        "medium.nonlinearity=-15*sin(w)",
                        "simulate.source=2*exp(-((x - 0.3)^2 + (y + 0.2)^2)/0.04) + 1.5*exp(-((x + 0.35)^2 + (y - 0.3)^2)/0.05)",
                        "simulate.neumann=false",
                        "simulate.duration=2.6",
                        "simulate.sensors.ring.last_angle=270 deg")
                .done();
        assertThat(run.error()).isLessThan(0.02);
    }

    @Test
    void theInternalsAreThoseOfTheImage() throws IOException {
        Cli run = Cli.run(folder, "run", DISC, "simulate.points=25", "image.points=[21, 17]")
                .done();
        Function<String, NdArray> array = name -> Cli.array(run.results().resolve("internals.npz"), name);
        int modes = (int) Documents.number(settings(run).get("modes"));
        int iterations = (int) run.number("iterations");
        double[][] basis = array.apply("basis").rows();
        double[][] s = array.apply("S").rows();
        NdArray w = array.apply("W");
        assertThat(w.shape()).containsExactly(modes, 17, 21);
        double[] start = Arrays.stream(basis).mapToDouble(row -> row[0]).toArray();
        assertThat(new Matrix(1, modes, start).along(w.values(), 17 * 21))
                .containsExactly(run.image().values(), within(1e-9));
        assertThat(array.apply("p_iterations").shape()).containsExactly(iterations, 17, 21);
        // Ψ_1 is a multiple of e^t, and S is triangular with a unit diagonal.
        assertThat(start[0]).isCloseTo(Math.sqrt(2 / Math.expm1(4)), within(1e-12));
        for (int n = 1; n < modes; n++) {
            assertThat(new double[] {s[n][n], s[n][n - 1]}).containsExactly(new double[] {1, 0}, within(1e-6));
        }
        assertThat(array.apply("dirichlet").shape()).containsExactly(96, modes);
        double[] truncation = array.apply("truncation_dirichlet").values();
        assertThat(truncation[0]).isGreaterThan(0.9);
        assertThat(truncation[modes - 1]).isBetween(0.1 * run.number("noise_level"), run.number("noise_level"));

        List<String> convergence = Files.readAllLines(run.results().resolve("convergence.csv"));
        assertThat(convergence).hasSize(iterations + 1).startsWith("iteration,relative_change,relative_error");
        assertThat(Double.parseDouble(convergence.get(iterations).split(",", -1)[2]))
                .isCloseTo(run.error(), withinPercentage(1e-3));
        assertThat(Files.readAllLines(run.results().resolve("truncation.csv"))).hasSize(modes + 1);
        assertThat(Cli.array(run.results().resolve("truth.npy"), "").shape()).containsExactly(17, 21);
        assertThat(Files.readString(run.results().resolve("report.html")))
                .contains("Klibanov series", "Carleman weight: λ = 2");
    }

    /** In a linear medium the coefficients near a side of the box are those of the data there. */
    @Test
    void onABoxWMeetsItsDataAndASharpSourceGetsBothErrors() {
        String yaml =
                "domain: {x: [-1, 1], y: [-1, 1]}\nsimulate: {source: 'x^2 + y^2 < 0.1', points: 33}\noutput: {internals: true}";
        Cli run = Cli.compute(folder, "run", yaml).done();
        assertThat(run.error()).isGreaterThan(0.15);
        assertThat(run.number("relative_error_simulated")).isLessThan(0.01);
        assertThat(run.out()).contains("against the source as simulated");
        assertThat(run.results().resolve("truth_simulated.npy")).exists();
        double[] w = Cli.array(run.results().resolve("internals.npz"), "W").values();
        double[] f =
                Cli.array(run.results().resolve("internals.npz"), "dirichlet").rows()[16];
        double[] atSensor = IntStream.range(0, f.length)
                .mapToDouble(n -> w[(n * 33 + 16) * 33])
                .toArray();
        assertThat(Tensors.norm(Tensors.sum(atSensor, -1, f))).isLessThan(0.05 * Tensors.norm(f));
    }

    @Test
    void aStudyListsTheResolutionAndTheWeightAndPlotsTheContraction() throws IOException {
        Cli study = Cli.run(
                        folder,
                        "study",
                        Examples.text("study-lambda"),
                        "simulate.points=25",
                        "sweep={carleman.weight.lambda: [1, 3, 6]}",
                        "noise.level=0.01")
                .done();
        List<List<String>> rows = Files.readAllLines(study.results().resolve("results.csv")).stream()
                .map(line -> List.of(line.split(",", -1)))
                .toList();
        assertThat(rows.get(0))
                .endsWith(
                        "degree",
                        "modes",
                        "weight_lambda",
                        "weight_eta",
                        "contraction_factor",
                        "relative_error_simulated");
        int column = rows.get(0).indexOf("contraction_factor");
        assertThat(rows.stream()
                        .skip(1)
                        .map(row -> Double.valueOf(row.get(column)))
                        .toList())
                .allMatch(factor -> factor > 0 && factor < 1)
                .isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(study.results().resolve("contraction-carleman.weight.lambda.png"))
                .exists();
    }
}
