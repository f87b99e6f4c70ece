package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.testing.Cli;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated("It changes the default locale.")
class LocaleTest {
    @TempDir
    Path folder;

    @Test
    void numbersDoNotFollowTheLocale() {
        Locale usual = Locale.getDefault();
        double expected = Cli.run(folder, "run", RunCommandTest.SMALL).error();
        try {
            Locale.setDefault(Locale.forLanguageTag("tr-TR"));
            assertThat(Cli.run(folder, "run", RunCommandTest.SMALL, "carleman.verdict=TRUE")
                            .error())
                    .isEqualTo(expected);
        } finally {
            Locale.setDefault(usual);
        }
    }
}
