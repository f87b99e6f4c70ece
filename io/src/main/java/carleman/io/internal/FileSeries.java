package carleman.io.internal;

import carleman.numerics.internal.Tensors;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Files of one shape as one array, whose first axis counts them: a file for each sensor, say, or for each frame. */
public final class FileSeries {
    private static final int MOST_FILES = 1_000_000;
    private static final Pattern DIGITS = Pattern.compile("\\d+");

    /** Numbers in names sort by their value: 2 comes before 10. */
    private static final Comparator<String> NATURAL = Comparator.comparing((String name) -> DIGITS.matcher(
                            name.toLowerCase(Locale.ROOT))
                    .replaceAll(number -> {
                        String digits = number.group().replaceFirst("^0+", "");
                        return "0" + (char) ('a' + digits.length()) + digits;
                    }))
            .thenComparing(Comparator.naturalOrder());

    private FileSeries() {}

    /**
     * Returns the files within a folder that match a pattern with * and ?, in natural order. Hidden ones match none.
     */
    public static List<Path> matching(Path folder, String pattern) {
        return entries(folder, pattern).stream().filter(Files::isRegularFile).toList();
    }

    /** Returns likewise the files and the folders that match. */
    public static List<Path> entries(Path folder, String pattern) {
        List<Path> found = List.of(folder);
        for (String part : pattern.split("[/\\\\]+", -1)) {
            Pattern name = Pattern.compile(
                    "(?s)(?!\\.)\\Q"
                            + part.replaceAll("\\*+", "*")
                                    .replace("*", "\\E.*\\Q")
                                    .replace("?", "\\E.\\Q") + "\\E",
                    Pattern.CASE_INSENSITIVE);
            found = found.stream()
                    .flatMap(parent -> isPattern(part)
                            ? Arrays.stream(Objects.requireNonNullElse(
                                            parent.toFile().list(), new String[0]))
                                    .filter(name.asMatchPredicate())
                                    .sorted(NATURAL)
                                    .map(parent::resolve)
                            : Stream.of(parent.resolve(part)))
                    .limit(MOST_FILES + 1L)
                    .toList();
        }
        if (found.size() > MOST_FILES) {
            throw new IllegalArgumentException("more than " + MOST_FILES + " files match " + pattern + ". Narrow it.");
        }
        return found.stream().filter(Files::exists).toList();
    }

    private static boolean isPattern(String name) {
        return name.contains("*") || name.contains("?");
    }

    /**
     * Opens the first file. The others are read when a block needs them.
     *
     * @param name that of the array or the column in each, or empty
     */
    public static ArrayFile open(List<Path> files, Function<Path, ArrayFile> opener, String name) {
        Path first = files.get(0);
        try (ArrayFile sample = opener.apply(first)) {
            Recording model = sample.recording(name);
            OptionalDouble unit = commonUnit(model, files, opener, name);
            int[] own = model.array().shape();
            int[] axes = model.array().longAxes();
            int[] shape = IntStream.concat(
                            IntStream.of(files.size()), Arrays.stream(axes).map(axis -> own[axis]))
                    .toArray();
            Path folder = Objects.requireNonNullElse(first.getParent(), first);
            StoredArray array = new StoredArray(folder, "", shape, model.array().type(), (offset, extent) -> {
                int[] from = new int[own.length];
                int[] block = own.clone();
                for (int i = 0; i < axes.length; i++) {
                    from[axes[i]] = offset[i + 1];
                    block[axes[i]] = extent[i + 1];
                }
                double[][] rows = new double[extent[0]][];
                Arrays.setAll(rows, i -> {
                    try (ArrayFile file = opener.apply(files.get(offset[0] + i))) {
                        Recording recording = file.recording(name);
                        double[] values =
                                like(model, recording).read(from, block).values();
                        return unit.isPresent() && recording.unit().isPresent()
                                ? Tensors.scaled(recording.unit().getAsDouble() / unit.getAsDouble(), values)
                                : values;
                    }
                });
                return NdArray.stack(rows, extent);
            });
            Optional<TimeBase> timeBase =
                    model.timeBase().map(times -> times.along(1 + Arrays.binarySearch(axes, times.axis())));
            return ArrayFile.read(
                    folder,
                    files.size() + " files, each " + sample.format(),
                    file -> file.add(new Recording(
                            array, timeBase, unit, gap(files).stream().toList())));
        }
    }

    /**
     * Returns the unit of the whole array: the one that the files share, or else volts or pascals. An oscilloscope
     * changes the unit with its range.
     */
    private static OptionalDouble commonUnit(
            Recording first, List<Path> files, Function<Path, ArrayFile> opener, String name) {
        Predicate<Path> differs = path -> {
            try (ArrayFile file = opener.apply(path)) {
                OptionalDouble unit = file.recording(name).unit();
                return unit.isPresent() && !unit.equals(first.unit());
            } catch (IllegalArgumentException reportedWhenRead) {
                return false;
            }
        };
        return first.unit().orElse(1) != 1 && files.stream().skip(1).anyMatch(differs)
                ? OptionalDouble.of(1)
                : first.unit();
    }

    private static StoredArray like(Recording model, Recording other) {
        int[] shape = model.array().shape();
        Path first = model.array().file();
        if (!Arrays.equals(shape, other.array().shape())) {
            throw FileErrors.refuse(
                    other.array().file(),
                    "holds an array of shape " + NdArray.describe(other.array().shape()) + ", but " + first + " one of "
                            + NdArray.describe(shape) + ". Export it again, or leave it out of the pattern");
        }
        Optional<TimeBase> times = model.timeBase().filter(TimeBase::isRecognised);
        Optional<TimeBase> others = other.timeBase().filter(TimeBase::isRecognised);
        if (times.isPresent() != others.isPresent()
                || times.filter(own -> !own.agrees(others.orElseThrow(), shape[own.axis()]))
                        .isPresent()) {
            throw FileErrors.refuse(
                    other.array().file(),
                    "has other times than " + first + ". Export all with one time base, or resample them");
        }
        return other.array();
    }

    /** Returns a warning if the files are numbered consecutively except for a gap. */
    private static Optional<String> gap(List<Path> files) {
        List<List<String>> numbers = files.stream()
                .map(file -> DIGITS.matcher(file.toString())
                        .results()
                        .map(MatchResult::group)
                        .toList())
                .toList();
        int places = numbers.get(0).size();
        if (numbers.stream().anyMatch(each -> each.size() != places)) {
            return Optional.empty();
        }
        int[] varying = IntStream.range(0, places)
                .filter(p ->
                        numbers.stream().map(each -> each.get(p)).distinct().count() > 1)
                .toArray();
        if (varying.length != 1) {
            return Optional.empty();
        }
        double[] steps = IntStream.range(1, files.size())
                .mapToDouble(i -> Double.parseDouble(numbers.get(i).get(varying[0]))
                        - Double.parseDouble(numbers.get(i - 1).get(varying[0])))
                .toArray();
        double usual = Tensors.median(steps);
        int[] odd = IntStream.range(0, steps.length)
                .filter(i -> steps[i] >= 2 * usual)
                .toArray();
        return odd.length == 0 || usual <= 0
                ? Optional.empty()
                : Optional.of("The numbers of the files skip from "
                        + files.get(odd[0]).getFileName() + " to "
                        + files.get(odd[0] + 1).getFileName()
                        + ". If a file is missing, every later one is out of place.");
    }
}
