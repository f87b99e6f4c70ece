package carleman.io.internal;

import carleman.numerics.internal.Tensors;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The numbers of a text table.
 *
 * @param names the heading of each column, which may be empty
 * @param labels the word in front of each row, likewise
 * @param values [row, column]
 * @param doubt the error to raise if each row counts, because the first may have been taken for a heading
 */
public record Table(Path file, List<String> names, List<String> labels, NdArray values, Optional<String> doubt) {
    private static final Pattern INDEX = Pattern.compile("(?i)(#|index|idx|id|no|nr|n|samples?|sequence)([\\W_]\\D*)?");

    /** Further headings of an index, when they stand first. */
    private static final Pattern FIRST_INDEX =
            Pattern.compile("(?i)(|t|time|index|id|no|nr|sample|sensor|channel|element)(\\W.*|_.*)?");

    /** A column that rises evenly for this many samples is not a trace. */
    private static final int LONG_RAMP = 16;

    private static final int MOST_LISTED = 12;

    /** Returns a table of values, row by row. */
    public static Table of(Path file, List<String> names, double[] values) {
        int rows = values.length / names.size();
        return new Table(
                file,
                names,
                Collections.nCopies(rows, ""),
                new NdArray(new int[] {rows, names.size()}, values),
                Optional.empty());
    }

    /** Returns the table without its columns of times and of indices. Its rows may be sensors, so none may be lost. */
    StoredArray array() {
        NdArray array = without(this::counts);
        return new StoredArray(file, "", array.shape(), "text", (offset, extent) -> {
            doubt.ifPresent(problem -> {
                throw FileErrors.refuse(file, problem);
            });
            return array.slice(offset, extent);
        });
    }

    /** Returns the column with a heading, in any case, or the only one whose heading starts with that word. */
    StoredArray column(String name) {
        int place = place(name);
        return stored(name, without(column -> column != place));
    }

    /** Returns the place of that column, from 0. */
    public int place(String name) {
        for (String pattern : List.of("%s", "(?iu)%s", "(?iu)%s[\\s(\\[].*")) {
            int[] found = columns(c -> names.get(c).matches(pattern.replace("%s", Pattern.quote(name))));
            if (found.length == 1) {
                return found[0];
            }
        }
        throw FileErrors.refuse(
                file,
                isHeaded()
                        ? "has no single column headed \"" + name + "\". Name one of: "
                                + names.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
                        : "has no headings, so no column is named \"" + name
                                + "\". Remove the name, or add a row of headings");
    }

    public boolean isHeaded() {
        return names.stream().anyMatch(name -> !name.isEmpty());
    }

    /** Returns the headings of the columns that are neither times nor indices. */
    public List<String> namesOfTraces() {
        return Arrays.stream(columns(c -> !isNoTrace(c))).mapToObj(names::get).toList();
    }

    public double[] values(int column) {
        return Tensors.columns(values.values(), names.size(), column, 1);
    }

    /** Returns the table, or one column, as traces. Their times may be a column or a row. */
    Recording recording(String name) {
        if (!name.isEmpty()) {
            return recording(name, new int[] {place(name)}, 0);
        }
        if (timeBase(0).filter(TimeBase::isRecognised).isEmpty()) {
            Table across = across();
            if (across.timeBase(1).filter(TimeBase::isRecognised).isPresent()) {
                return across.recording("", across.columns(c -> !across.isNoTrace(c)), 1);
            }
        }
        return recording("", columns(c -> !isNoTrace(c)), 0);
    }

    /**
     * Returns some columns as traces. They keep their unit if they share one, and are otherwise converted to volts or
     * pascals.
     *
     * @param axis the axis of the result along which time runs
     */
    private Recording recording(String name, int[] traces, int axis) {
        NdArray samples = without(column -> Arrays.binarySearch(traces, column) < 0);
        double[] units = Arrays.stream(traces)
                .mapToObj(c -> SampleUnit.of(names.get(c)))
                .flatMapToDouble(OptionalDouble::stream)
                .toArray();
        OptionalDouble unit =
                units.length == traces.length ? Arrays.stream(units).findFirst() : OptionalDouble.empty();
        if (unit.isPresent() && Arrays.stream(units).distinct().count() > 1) {
            Arrays.setAll(samples.values(), i -> samples.values()[i] * units[i % units.length]);
            unit = OptionalDouble.of(1);
        }
        return new Recording(
                stored(name, axis == 0 ? samples : samples.transposed()), timesOf(traces, axis), unit, List.of());
    }

    /** Returns the times of some traces. Where each channel has a column of times before it, those must agree. */
    private Optional<TimeBase> timesOf(int[] traces, int axis) {
        List<TimeBase> own = Arrays.stream(traces)
                .filter(c -> c > 1 && isTime(c - 1) && endsLater(c - 1) && !isNoTrace(c - 2))
                .mapToObj(c -> TimeBase.of(axis, names.get(c - 1), values(c - 1)))
                .filter(times -> !times.counts())
                .toList();
        Optional<TimeBase> shared = own.size() == traces.length ? own.stream().findFirst() : timeBase(axis);
        if (shared.filter(times -> !own.stream().allMatch(other -> times.agrees(other, labels.size())))
                .isPresent()) {
            throw FileErrors.refuse(
                    file, "gives its channels different times. Choose one with name, or export all with one time base");
        }
        return shared;
    }

    /** Returns the transposed table, with the row labels as headings and without any index column. */
    private Table across() {
        return of(file, labels, without(this::counts).transposed().values());
    }

    private Optional<TimeBase> timeBase(int axis) {
        return Arrays.stream(columns(c -> (isTime(c) && endsLater(c)) || isRamp(c)))
                .boxed()
                .sorted(Comparator.comparing(c -> !isTime(c)))
                .map(c -> TimeBase.of(axis, names.get(c), values(c)))
                .filter(timeBase -> !timeBase.counts())
                .findFirst();
    }

    private boolean isNoTrace(int column) {
        return counts(column) || isTime(column) || isRamp(column);
    }

    private boolean counts(int column) {
        String name = names.get(column);
        return isNamedTime(column)
                || ((INDEX.matcher(name).matches()
                                || (column == 0
                                        && isHeaded()
                                        && FIRST_INDEX.matcher(name).matches()))
                        && rises(column));
    }

    /** Returns whether a column is the first and rises evenly, whatever its heading. */
    private boolean isRamp(int column) {
        return column == 0
                && labels.size() >= LONG_RAMP
                && rises(column)
                && TimeBase.of(0, "", values(column)).irregular() == 0;
    }

    /** Beside traces, a column is also the time if its heading ends with a unit of time and it never falls. */
    private boolean isTime(int column) {
        return isNamedTime(column) || (TimeBase.endsWithUnit(names.get(column)) && neverFalls(column));
    }

    /**
     * A column with a clear time heading is never a trace, whatever its values. A lone T or "second" may name a
     * channel.
     */
    private boolean isNamedTime(int column) {
        String name = names.get(column);
        return names.size() > 1 && TimeBase.isName(name) && (!name.matches("(?i)t|second") || rises(column));
    }

    private boolean endsLater(int column) {
        double[] cells = values(column);
        return names.size() > 1
                && cells.length > 2
                && cells[0] < cells[cells.length - 1]
                && Arrays.stream(cells).allMatch(Double::isFinite);
    }

    private boolean rises(int column) {
        double[] cells = values(column);
        return endsLater(column) && IntStream.range(1, cells.length).allMatch(r -> cells[r] > cells[r - 1]);
    }

    private boolean neverFalls(int column) {
        double[] cells = values(column);
        return endsLater(column) && IntStream.range(1, cells.length).allMatch(r -> cells[r] >= cells[r - 1]);
    }

    private int[] columns(IntPredicate chosen) {
        return IntStream.range(0, names.size()).filter(chosen).toArray();
    }

    private NdArray without(IntPredicate dropped) {
        int[] kept = columns(dropped.negate());
        double[] cells = new double[labels.size() * kept.length];
        Arrays.setAll(cells, i -> values.values()[i / kept.length * names.size() + kept[i % kept.length]]);
        return new NdArray(new int[] {labels.size(), kept.length}, cells);
    }

    private StoredArray stored(String name, NdArray array) {
        return StoredArray.inMemory(file, name, "text", array);
    }
}
