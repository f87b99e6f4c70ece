package carleman.io.internal;

import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Gives values to the samples for which an oscilloscope writes no number. */
final class ScopeSamples {
    /** Keysight's first and last few rows may hold only a time. More than this share of the rows is taken for damage. */
    private static final double MOST_BLANK = 0.05;

    private static final Pattern SYMBOL = Pattern.compile("[-+]?∞");
    private static final Pattern SYMBOL_OR_WORD = Pattern.compile("(?i)[-+]?(∞|inf(inity)?)");
    private static final Pattern VOLTS = Pattern.compile("(?i)(.*[^a-z])?([muµμ]?v|volts?)\\W*");

    private ScopeSamples() {}

    /** Returns the rows of a table, in which each row that holds only a time at either end has the nearest samples. */
    static List<CsvRow> withEndsFilled(List<CsvRow> headings, List<CsvRow> body) {
        if (headings.stream().noneMatch(row -> TimeBase.isName(row.cell(0)))) {
            return body;
        }
        int[] filled = IntStream.range(0, body.size())
                .filter(r -> body.get(r).cells().size() > 1)
                .toArray();
        if (filled.length < (1 - MOST_BLANK) * body.size()) {
            return body;
        }
        return IntStream.range(0, body.size())
                .mapToObj(r -> {
                    int nearest = Math.max(filled[0], Math.min(filled[filled.length - 1], r));
                    return nearest == r
                            ? body.get(r)
                            : body.get(r)
                                    .timed(
                                            body.get(r).cell(0),
                                            body.get(nearest).cells().stream().skip(1));
                })
                .toList();
    }

    /**
     * Returns a test for the cells that mark a sample beyond the converter's range. PicoScope writes ∞, and Tektronix
     * writes inf. That word counts only in a table of volts, because a simulation that has overflowed writes it too.
     */
    static Predicate<String> overRange(List<CsvRow> headings) {
        boolean volts = headings.stream().flatMap(row -> row.cells().stream()).anyMatch(VOLTS.asMatchPredicate());
        return (volts ? SYMBOL_OR_WORD : SYMBOL).asMatchPredicate();
    }

    /**
     * Gives each infinite value of an array [row, column] the most extreme finite value of its column. The sample is
     * then clipped, as other oscilloscopes record it.
     */
    static void clip(double[] values, int columns) {
        for (int column = 0; column < columns; column++) {
            DoubleSummaryStatistics range = Arrays.stream(Tensors.columns(values, columns, column, 1))
                    .filter(Double::isFinite)
                    .summaryStatistics();
            for (int i = column; i < values.length && range.getCount() > 0; i += columns) {
                values[i] = Math.max(range.getMin(), Math.min(range.getMax(), values[i]));
            }
        }
    }
}
