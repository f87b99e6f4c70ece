package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.testing.Cli;
import carleman.io.internal.DiskMatrixCache;
import carleman.numerics.internal.MatrixCache;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated("It replaces the cache of the process.")
class KeptSetupTest {
    @TempDir
    Path folder;

    @AfterEach
    void restore() {
        MatrixCache.install(new MatrixCache());
    }

    private double[] image(String setting) {
        return Cli.compute(folder, "run", Balls.YAML, "method=carleman", "check=false", setting)
                .image()
                .values();
    }

    @Test
    void everySettingGivesTheImageThatItGivesWithoutACache() throws IOException {
        Cli.assumeSlowTests();
        Balls.write(folder, Balls.traces(1));
        List<String> settings = List.of(
                "medium.sound_speed=1500",
                "medium.sound_speed=1500.001",
                "carleman.rho=2",
                "carleman.epsilon=1e-9",
                "carleman.modes=40");
        List<double[]> expected = settings.stream().map(this::image).toList();
        Path cache = folder.resolve("cache");
        MatrixCache.install(new DiskMatrixCache(cache, "test", 0, 1_000_000_000));

        for (int run = 0; run < 2 * settings.size(); run++) {
            assertThat(image(settings.get(run % settings.size()))).containsExactly(expected.get(run % settings.size()));
        }
        assertThat(cache.toFile().list()).hasSameSizeAs(settings);
    }
}
