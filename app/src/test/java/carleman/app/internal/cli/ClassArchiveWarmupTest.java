package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.testing.Cli;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClassArchiveWarmupTest {
    /** A job that is refused would record no classes, and nothing but a slower start would show it. */
    @Test
    void everyJobComesToAResult(@TempDir Path folder) throws IOException {
        Cli.assumeSlowTests();
        assertThat(new ClassArchiveWarmup(folder).run()).isNotEmpty().isSubsetOf(0, 3);
    }
}
