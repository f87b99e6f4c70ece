package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Examples;
import carleman.app.internal.testing.Cli;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolveCommandTest {
    private static final String HARMONIC = """
            domain: {x: [0, 1], y: [-1, 1]}
            equation: {A: [[2, 0], [0, 2]], F: 'ux - u'}
            boundary: {dirichlet: 'exp(x)*sin(y)', neumann: '2*exp(x)*(nx*sin(y) + ny*cos(y))'}
            truth: 'exp(x)*sin(y)'
            points: 30
            """;

    @TempDir
    Path folder;

    @Test
    void beatsThePapersTables() {
        assertThat(Cli.of("check", "paper").done().out()).contains("32 of 32");
    }

    @Test
    void takesBoundaryDataAsFormulasOrArrays() throws IOException {
        Cli run = Cli.run(folder, "solve", HARMONIC);
        assertThat(run.error()).isLessThan(1e-6);
        assertThat(run.results().toFile().list())
                .contains(
                        "solution.npy",
                        "error.npy",
                        "image.png",
                        "error.png",
                        "convergence.png",
                        "convergence.csv",
                        "report.html");
        double[][] u = Cli.array(run.results().resolve("solution.npy"), "").rows();
        double[][] columns = NdArray.stack(u, 30, 30).transposed().rows();
        Npy.write(folder.resolve("f.npy"), NdArray.stack(new double[][] {columns[0], columns[29], u[0], u[29]}, 4, 30));
        String perSide = "['-2*sin(y)', '2*e*sin(y)', '-2*exp(x)*cos(1)', '2*exp(x)*cos(1)']";
        assertThat(Cli.run(
                                folder,
                                "solve",
                                HARMONIC,
                                "boundary.dirichlet=f.npy",
                                "boundary.neumann=" + perSide,
                                "points=")
                        .error())
                .isLessThan(1e-6);
    }

    @Test
    void manufacturesASystem() {
        Cli run = Cli.run(folder, "solve", Examples.text("system"));
        assertThat(run.error()).isLessThan(1e-6);
        assertThat(Cli.array(run.results().resolve("solution.npy"), "").shape()).containsExactly(2, 61, 121);
    }

    @Test
    void withoutSmoothingTheErrorIsTheNoiseAsInThePaper() {
        String[] paper = {
            "noise.level=0.05", "carleman={smoothing: false, acceleration: false, threshold: 1e-3, epsilon: 1e-6}"
        };
        assertThat(Cli.run(folder, "solve", Examples.text("test1"), paper)
                        .done()
                        .number("linf_error"))
                .isCloseTo(0.05, within(0.005));
    }

    @Test
    void divergenceExitsWithThreeAndSaysWhatToTry() {
        assertThat(Cli.run(folder, "solve", Examples.text("weight")).done().number("contraction_factor"))
                .isBetween(0.1, 0.8);
        Cli run = Cli.run(folder, "solve", Examples.text("weight"), "carleman.lambda=0");
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.err()).contains("diverged", "stronger weight");
        assertThat(run.summary()).containsEntry("status", "untrusted");
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 400, 3000, 1_000_000})
    void aSteepWeightGivesTheSolutionOrAMessage(int lambda) {
        Cli run = Cli.run(folder, "solve", HARMONIC, "carleman={lambda: " + lambda + ", beta: 1, center: [0, 2.1]}");
        assertThat(run.err().contains("lambda") || run.error() < 1e-3)
                .as(run.err())
                .isTrue();
    }

    @Test
    void warnsOfDataThatNoSolutionHas() {
        assertThat(Cli.run(folder, "solve", HARMONIC, "boundary.neumann=1").err())
                .contains("misfit is large");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "equation.A=[[1, 2], [2, 1]]; not positive definite",
                "equation.A=[[1, 0.1], [0, 1]]; symmetric",
                "carleman.center=[1.5, 0]; farther than 1",
                "points=40000; GB of memory",
                "boundary.dirichlet=log(x); finite"
            })
    void refusesABadProblem(String override, String message) {
        Cli run = Cli.run(folder, "solve", HARMONIC, override);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }
}
