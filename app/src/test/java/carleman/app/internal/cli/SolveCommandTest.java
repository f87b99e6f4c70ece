package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Examples;
import carleman.app.internal.testing.Cli;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

    private Cli weighted(int lambda) {
        return Cli.run(folder, "solve", HARMONIC, "carleman={lambda: " + lambda + ", beta: 1, center: [0, 2.1]}");
    }

    @ParameterizedTest
    @CsvSource({
        "100, 3, too large a lambda",
        "400, 2, carleman.lambda: the Carleman weight is too steep",
        "3000, 2, Lower lambda"
    })
    void aSteeperOneIsDistrustedOrRefused(int lambda, int status, String message) {
        Cli run = weighted(lambda);
        assertThat(run.status()).as(run.err()).isEqualTo(status);
        assertThat(run.err()).contains(message);
    }

    @Test
    void contradictoryDataCauseAWarningAndThenAreDistrusted() {
        DoubleFunction<Cli> offBy = flux ->
                Cli.run(folder, "solve", HARMONIC, "boundary.neumann=2*exp(x)*(nx*sin(y) + ny*cos(y)) + " + flux);
        assertThat(offBy.apply(0.001).done().err()).doesNotContain("warning");
        Cli large = offBy.apply(0.1).done();
        assertThat(Documents.list(large.summary().get("warnings")))
                .singleElement()
                .asString()
                .contains("misfit is large", "Neumann data");
        assertThat(Cli.run(folder, "solve", HARMONIC, "boundary.neumann=5*exp(x)*(nx*sin(y) + ny*cos(y))")
                        .status())
                .isEqualTo(3);
        Cli ruined = Cli.run(folder, "solve", HARMONIC, "boundary.neumann=1");
        assertThat(ruined.status()).isEqualTo(3);
        assertThat(ruined.summary()).containsEntry("status", "untrusted").containsEntry("misfit", 1.0);
    }

    @Test
    void aManufacturedProblemMayHaveAnyAmplitude() {
        for (String unit : List.of("1e160", "1e-170")) {
            Cli run = Cli.compute(
                    folder,
                    "solve",
                    HARMONIC,
                    "boundary=",
                    "truth=",
                    "equation.F=ux - 3*u",
                    "exact=" + unit + "*sin(x + y)");
            assertThat(run.error()).isLessThan(1e-6);
            assertThat(run.codes()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "equation.A=[[1, 2], [2, 1]]; not positive definite",
                "equation.A=[[1, 0.1], [0, 1]]; symmetric",
                "carleman.center=[1.5, 0]; farther than 1",
                "domain.z=[0, 1]; 2-D problems only",
                "points=40000; GB of memory",
                "boundary.dirichlet=log(x); finite"
            })
    void refusesABadProblem(String override, String message) {
        Cli run = Cli.run(folder, "solve", HARMONIC, override);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }
}
