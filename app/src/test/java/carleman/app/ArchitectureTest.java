package carleman.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.testing.PublicSurface;
import carleman.forward.internal.KSpaceStepper;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.SincStencil;
import com.tngtech.archunit.core.domain.JavaClasses;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** From the bottom up. A module may use only those before it. */
    private static final List<String> MODULES =
            List.of("numerics", "forward", "solver", "reduction", "imaging", "io", "app");

    private static final JavaClasses CLASSES = PublicSurface.classes();

    private static String[] packages(List<String> modules) {
        return modules.stream().map(module -> "carleman." + module + "..").toArray(String[]::new);
    }

    private static void forbid(String from, String... to) {
        noClasses()
                .that()
                .resideInAPackage(from)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(to)
                .check(CLASSES);
    }

    @Test
    void arrowsPointDownOnly() {
        for (int i = 0; i + 1 < MODULES.size(); i++) {
            forbid("carleman." + MODULES.get(i) + "..", packages(MODULES.subList(i + 1, MODULES.size())));
        }
        forbid("carleman.solver..", "carleman.forward..");
    }

    @Test
    void theContractionKnowsNoShapeAndTheFrameReconstructorNoFiles() {
        noClasses()
                .that()
                .haveNameMatching(".*\\.(CarlemanContraction|Discretisation|ReducedSystem)")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..spectral..", "..box..")
                .check(CLASSES);
        noClasses()
                .that()
                .haveNameMatching(".*\\.Frame(Reconstructor|Preprocessor|Summary).*")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.nio.file..", "carleman.app.internal.run..")
                .check(CLASSES);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("carleman.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void filesStayOutOfTheMathematics() {
        noClasses()
                .that()
                .resideOutsideOfPackages("carleman.io..", "carleman.app.internal..", "carleman.app.job")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("java.nio.file..")
                .check(CLASSES);
    }

    @Test
    void numericalMethodsStayOutOfTheApplication() {
        forbid(
                "carleman.app.internal..",
                "carleman.solver.internal..",
                "carleman.imaging.internal..",
                "carleman.reduction.internal.sensors..");
        noClasses()
                .that()
                .resideInAPackage("carleman.app..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(
                        Fourier.class, SincStencil.class, LinearOperator.class, KSpaceStepper.class, Quadrature.class)
                .check(CLASSES);
    }

    @Test
    void eachModuleHoldsItsOwnPackagesAndAtMostTwoFifthsOfTheSource() throws IOException {
        Map<String, Long> lines = new HashMap<>();
        for (String module : MODULES) {
            Path root = Path.of("..", module, "src/main/java");
            try (Stream<Path> files = Files.walk(root)) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    assertThat(root.relativize(file)).startsWithRaw(Path.of("carleman", module));
                    lines.merge(module, (long) Files.readAllLines(file).size(), Long::sum);
                }
            }
        }
        long total = lines.values().stream().mapToLong(count -> count).sum();
        assertThat(lines)
                .hasSize(MODULES.size())
                .allSatisfy((module, count) -> assertThat(count).as(module).isLessThanOrEqualTo(2 * total / 5));
    }
}
