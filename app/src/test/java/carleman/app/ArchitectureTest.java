package carleman.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("carleman");

    @Test
    void packagesFormNoCycle() {
        slices().matching("carleman.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void filesStayInTheApplication() {
        noClasses()
                .that()
                .resideOutsideOfPackages("carleman.io..", "carleman.app.internal..", "carleman.app.job")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("java.nio.file..")
                .check(CLASSES);
    }
}
