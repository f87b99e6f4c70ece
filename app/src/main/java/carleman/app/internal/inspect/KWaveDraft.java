package carleman.app.internal.inspect;

import static carleman.app.internal.inspect.ConfigDraft.FILL;

import carleman.app.internal.config.BadInput;
import carleman.io.Scan;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.FileSeries;
import carleman.io.internal.scan.KWaveFormat;
import carleman.io.internal.scan.ScanFormats;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Writes the configuration for a file of k-Wave's C++ solver, with the other file of its run if that lies beside it.
 */
final class KWaveDraft {
    /** In a larger folder, only this many files are opened. */
    private static final int MOST_FILES = 200;

    private KWaveDraft() {}

    static void write(ArrayFile file, ConfigDraft draft) {
        boolean isInput = KWaveFormat.isInput(file);
        Path own = file.path().toAbsolutePath();
        List<Path> others = files(Objects.requireNonNull(own.getParent()), !isInput);
        String twin =
                String.valueOf(own.getFileName()).replace(isInput ? "input" : "output", isInput ? "output" : "input");
        Optional<Path> other = others.stream()
                .filter(path -> others.size() == 1 || path.endsWith(twin))
                .findFirst();
        draft.comment("This is the " + (isInput ? "input" : "output")
                + " of a run. The two files together describe the experiment.");
        other.ifPresent(
                path -> warnings(isInput ? own : path, isInput ? path : own).forEach(draft::comment));
        draft.start();
        draft.add("data:");
        draft.add("  kwave:");
        for (String role : List.of("input", "output")) {
            draft.add("    " + role + ": "
                    + (role.equals("input") == isInput ? Optional.of(own) : other)
                            .map(ConfigDraft::quoted)
                            .orElse("                # " + FILL + ": the " + role + " file"));
        }
    }

    private static List<String> warnings(Path input, Path output) {
        try (Scan scan = Scan.openKWave(input, output)) {
            return scan.warnings();
        } catch (IllegalArgumentException refusal) {
            return List.of(BadInput.messageOf(refusal));
        }
    }

    /** Returns the first input file of a run in a folder. */
    static Optional<Path> inputIn(Path folder) {
        return files(folder, true).stream().findFirst();
    }

    private static List<Path> files(Path folder, boolean inputs) {
        return FileSeries.matching(folder, "*.h*5").stream()
                .limit(MOST_FILES)
                .filter(path -> {
                    try (ArrayFile file = ArrayFile.open(path)) {
                        return ScanFormats.KWAVE.recognises(file) && KWaveFormat.isInput(file) == inputs;
                    } catch (IllegalArgumentException unrelated) {
                        return false;
                    }
                })
                .toList();
    }
}
