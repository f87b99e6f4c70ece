package carleman.app.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import carleman.app.internal.testing.Damage;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigurationTest {
    private static final String CLEAN = "domain:\n  x: [-1 µm, 1 µm]\n  y: [0, 2]\ndata:\n  pressure: 'é a/b.npy'\n";

    @TempDir
    Path folder;

    private static Configuration parse(String text, String... overrides) {
        return Configuration.parse(text, Path.of("a.yaml"), List.of(overrides));
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "UTF-32LE, true",
        "windows-1252, false"
    })
    void readsEveryEncodingAlike(String encoding, boolean marked) throws IOException {
        Path file = folder.resolve("a.yaml");
        Files.writeString(file, (marked ? "\uFEFF" : "") + CLEAN.replace("\n", "\r\n"), Charset.forName(encoding));
        assertThat(Configuration.load(file, List.of()).tree())
                .isEqualTo(Configuration.parse(CLEAN, file, List.of()).tree());
    }

    @Test
    void followsAliasesAndAppliesOverrides() {
        Configuration config = parse(
                "domain: {x: &side [-1, 2], y: *side}\nnoise: {level: 0.1, seed: 4}",
                "noise.level=",
                "medium.nonlinearity=if(w > 0, -w^3, 0)");
        assertThat(config.get("domain.y").numbers(Quantity.LENGTH, 2)).containsExactly(-1, 2);
        assertThat(config.get("noise.level").isPresent()).isFalse();
        assertThat(config.get("medium.nonlinearity").text()).isEqualTo("if(w > 0, -w^3, 0)");
    }

    @Test
    void whatIsWrittenReadsBackTheSame() {
        Configuration config = parse(
                CLEAN
                        + "medium: {nonlinearity: '- w # 2', sound_speed: '0x1'}\nsweep: {method: ['null', 'a: b', {phantom: discs}]}");
        assertThat(parse(config.toYaml()).tree()).isEqualTo(config.tree());
    }

    @Test
    void refusesDuplicatesAndExpandingAliases() {
        assertThatThrownBy(() -> parse("noise:\n  seed: 1\n  seed: 2"))
                .hasMessageContainingAll("line 3", "noise.seed", "duplicate");
        StringBuilder nested = new StringBuilder("a0: &a0 [1, 1]\n");
        for (int i = 1; i < 30; i++) {
            nested.append("a" + i + ": &a" + i + " [*a" + (i - 1) + ", *a" + (i - 1) + "]\n");
        }
        assertThatThrownBy(() -> parse(nested.toString()))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("aliases");
        assertThatThrownBy(() -> parse("a: &a [*a]")).isInstanceOf(BadInput.class);
    }

    @Test
    void damagedFilesGiveATreeOrARefusalThatNamesThem() {
        SplittableRandom random = new SplittableRandom(4);
        for (int trial = 0; trial < 2000; trial++) {
            try {
                assertThat(parse(Damage.text(Examples.text("ring"), random)).toYaml())
                        .startsWith(Configuration.GENERATED);
            } catch (BadInput e) {
                assertThat(e).hasMessageStartingWith("a.yaml");
            }
        }
    }
}
