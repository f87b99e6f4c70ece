package carleman.app.internal.inspect;

import static carleman.app.internal.inspect.ConfigDraft.quoted;
import static carleman.app.internal.inspect.ConfigDraft.shown;

import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Change;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.experiment.DataSource;
import carleman.app.internal.experiment.FileWarnings;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.ArrayFormats;
import carleman.io.internal.FileErrors;
import carleman.io.internal.FileSeries;
import carleman.io.internal.Msot;
import carleman.io.internal.NdArray;
import carleman.io.internal.RawLayout;
import carleman.io.internal.ScopeTables;
import carleman.io.internal.StoredArray;
import carleman.io.internal.scan.ContentGuess;
import carleman.io.internal.scan.FrameOrder;
import carleman.io.internal.scan.ScanFormats;
import carleman.io.internal.scan.ScanRequest;
import carleman.io.internal.scan.StoredScan;
import java.io.File;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Describes a data file or a folder in YAML comments, followed by a configuration to start from. */
public final class Inspection {
    private static final int MOST_LINES = 40;

    /** A table with more columns of samples than this holds the traces of an array. */
    private static final int MOST_SCOPE_CHANNELS = 4;

    private final ConfigDraft draft = new ConfigDraft();

    private Inspection() {}

    public static String of(Path path) {
        return draft(path).text();
    }

    /**
     * Returns the configuration that the description ends with, for all frames, and without the keys that are left to the
     * user.
     *
     * @param folder the one against which the paths of the overrides are resolved
     */
    public static Configuration configuration(Path path, Path folder, List<Change> overrides) {
        ConfigDraft draft = draft(path);
        if (!draft.hasKeys()) {
            throw new BadInput(path + ": " + draft.lastComment());
        }
        Configuration config = Configuration.parse(draft.text(), path, List.of());
        Map<String, Object> changes = new HashMap<>(Map.of("data.frames", "null"));
        for (String section : List.of("domain", "medium")) {
            if (Documents.map(config.tree().get(section)).isEmpty()) {
                changes.put(section, "null");
            }
        }
        // A picture is drafted as a source, but whoever opens it as a scan means traces.
        config.get("simulate.source")
                .optional()
                .ifPresent(picture -> changes.putAll(Map.of("simulate", "null", "data.pressure", picture.raw())));
        return Configuration.of(config.with(changes).tree(), folder, overrides);
    }

    private static ConfigDraft draft(Path path) {
        Inspection inspection = new Inspection();
        if (Files.isDirectory(path) && !Msot.isOne(path)) {
            inspection.folder(path);
        } else {
            inspection.file(path);
        }
        return inspection.draft;
    }

    private void file(Path path) {
        try (ArrayFile file = ArrayFile.open(path)) {
            describe(file, ConfigDraft::reference);
        } catch (ArrayFormats.Unknown unknown) {
            raw(path, RawLayout.guess(path).orElseThrow(() -> unknown));
        }
    }

    private void raw(Path path, RawLayout layout) {
        int[] shape = {(int) Math.min(Integer.MAX_VALUE, layout.traces()), layout.samples()};
        draft.comment(
                "The file is in no known format. Its layout as raw binary is a guess from its samples: check it against the instrument's manual.");
        try (ArrayFile file = ArrayFormats.raw(path, layout.type(), shape, layout.offset())) {
            describe(
                    file,
                    array -> "{file: " + quoted(path) + ", type: "
                            + layout.type().name() + ", shape: " + Arrays.toString(shape) + ", offset: "
                            + layout.offset() + ", byte_order: "
                            + (layout.type().order().equals(ByteOrder.BIG_ENDIAN) ? "big" : "little") + "}  # check");
        }
    }

    /**
     * Describes a folder, which is either a k-Wave run or holds one file for each sensor, with its most common
     * extension.
     */
    private void folder(Path folder) {
        Optional<Path> input = KWaveDraft.inputIn(folder);
        if (input.isPresent()) {
            file(input.get());
            return;
        }
        String pattern = FileSeries.matching(folder, "*.*").stream()
                .map(file -> String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT))
                .filter(ArrayFile::looksLikeOne)
                .collect(Collectors.groupingBy(
                        name -> "*" + name.substring(name.lastIndexOf('.')), TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .orElseThrow(
                        () -> FileErrors.refuse(
                                folder,
                                "holds no iThera scan, no k-Wave run and no files of traces. Name a file, or the folder of a single scan"))
                .getKey();
        List<Path> files = FileSeries.matching(folder, pattern);
        String name = nameOfTrace(files.get(0));
        try (ArrayFile series = FileSeries.open(files, ArrayFile::open, name)) {
            series.recording("").warnings().forEach(draft::comment);
            describe(
                    series,
                    array -> "{files: " + quoted(folder.toAbsolutePath().normalize() + File.separator + pattern)
                            + (name.isEmpty() ? "}" : ", name: " + quoted(name) + "}  # check the name"));
        }
    }

    /** An oscilloscope also saves its trigger and other channels. The first channel is assumed to be the signal. */
    private static String nameOfTrace(Path path) {
        try (ArrayFile file = ArrayFile.open(path)) {
            if (file.table().isEmpty()) {
                return file.largestFirst().stream()
                        .map(StoredArray::name)
                        .findFirst()
                        .orElse("");
            }
            List<String> names = file.table().get().namesOfTraces();
            return names.size() > 1
                            && names.size() <= MOST_SCOPE_CHANNELS
                            && !names.get(0).startsWith(ScopeTables.SEGMENT)
                    ? names.get(0)
                    : "";
        }
    }

    /** @param reference writes an array as a configuration names it */
    private void describe(ArrayFile file, Function<StoredArray, String> reference) {
        Optional<DataSource> source = DataSource.of(file);
        contents(
                file,
                source.filter(DataSource.IPASC::equals).isPresent()
                        ? ", IPASC"
                        : source.filter(DataSource.KWAVE::equals).isPresent() ? ", k-Wave" : "");
        if (source.isEmpty()) {
            draft.comment(
                    file.largestFirst().stream().anyMatch(ContentGuess::isPositions)
                            ? "There are no traces here. An array with two or three numbers for each sensor may be their positions, for data.sensors."
                            : "There is no array of traces here. If this is the trace of one sensor, inspect its folder.");
            return;
        }
        switch (source.get()) {
            case IPASC -> IpascDraft.write(file, draft);
            case KWAVE -> KWaveDraft.write(file, draft);
            case ITHERA -> ithera(file);
            case VERASONICS -> VerasonicsDraft.write(file, draft);
            case DIRICHLET, PRESSURE ->
                new TraceDraft(ContentGuess.of(file).orElseThrow(), reference, draft)
                        .write(source.get() == DataSource.DIRICHLET);
        }
    }

    private void contents(ArrayFile file, String kind) {
        Predicate<String> worthListing = name -> !name.matches(
                ".*(detectors?|illuminators)/.*|.*@(data|domain)_type|(Receive|Event|TX|SeqControl|ReconInfo)\\((?!1\\)).*");
        draft.comment(file.path() + ": " + file.format() + kind);
        List<StoredArray> listed = file.largestFirst().stream()
                .filter(a -> worthListing.test(a.name()))
                .toList();
        listed.stream()
                .limit(MOST_LINES)
                .forEach(a -> draft.comment(String.format(
                        Locale.ROOT,
                        "  %s %s %s%s",
                        a.name().isEmpty() ? "array" : a.name(),
                        NdArray.describe(a.shape()),
                        a.type(),
                        a.size() == 1 && file.canRead(a) ? " = " + value(a) : "")));
        if (listed.size() > MOST_LINES) {
            draft.comment("  and " + (listed.size() - MOST_LINES) + " smaller arrays");
        }
        file.notes().entrySet().stream()
                .filter(note -> worthListing.test(note.getKey()))
                .limit(MOST_LINES)
                .forEach(note -> draft.comment("  " + note.getKey() + " = " + note.getValue()));
        file.obstacles().entrySet().stream()
                .filter(obstacle -> worthListing.test(obstacle.getKey()))
                .limit(MOST_LINES)
                .forEach(obstacle -> draft.comment("  " + obstacle.getKey() + " " + obstacle.getValue() + "."));
        draft.comment("");
    }

    private static String value(StoredArray scalar) {
        try {
            return shown(scalar.read().values()[0]);
        } catch (IllegalArgumentException unwritten) {
            return "(not readable)";
        }
    }

    private void ithera(ArrayFile file) {
        StoredScan scan = ScanFormats.ITHERA.open(ScanRequest.described(new ScanRequest.Input(file, "")));
        FrameOrder order = scan.order();
        draft.comment("Wavelengths: "
                + ConfigDraft.nanometres(scan.instrument().light().wavelengths()) + ". Sweeps through them: "
                + order.frames() / order.wavelengths() + ".");
        FileWarnings.withKeys(scan.warnings()).forEach(draft::comment);
        draft.start();
        draft.domain(scan.pixels().orElseThrow().box());
        draft.speed(Double.NaN, true);
        draft.add("data:");
        draft.add("  ithera: " + quoted(file.path()));
        if (order.frames() > order.wavelengths()) {
            draft.add("  frames: "
                    + IntStream.range(0, order.wavelengths()).boxed().toList()
                    + "  # the first sweep; remove this for all");
        }
        draft.unmixing(order.wavelengths());
    }
}
