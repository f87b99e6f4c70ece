package carleman.io.internal;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A row of a text table, without its empty cells at the end. */
record CsvRow(long line, List<String> cells) {
    /** What people and programs write for a value that is missing. */
    private static final Pattern MISSING = Pattern.compile("(?i)n[/.]?a\\.?|none|null|missing|unknown|tbd|todo|\\?+");

    /** The names of settings and of headings that may be followed by numbers. */
    private static final Pattern LABEL = Pattern.compile(
            "(?i)fs|dt|t0|.*([:=]|rate|interval|freq|length|wave|sampl|points|step|gain|scale|source|chan|scan|date).*");

    private static final Pattern FRACTION = Pattern.compile("[-+]?\\d*[.,]\\d+([eE][-+]?\\d+)?");

    /** Returns this row with other cells. */
    CsvRow with(Stream<String> others) {
        return new CsvRow(line, others.toList());
    }

    /** Returns this row with a time, or the heading of the times, followed by other cells. */
    CsvRow timed(String time, Stream<String> others) {
        return with(Stream.concat(Stream.of(time), others));
    }

    /** Returns the column of the first cell that is this word in any case, or −1. */
    int place(String word) {
        return IntStream.range(0, cells.size())
                .filter(column -> cells.get(column).equalsIgnoreCase(word))
                .findFirst()
                .orElse(-1);
    }

    /** Returns a cell, which beyond the row's end is empty. */
    String cell(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    /**
     * Returns the number of rows above the data. Rows of instrument settings, which are a word followed by numbers,
     * count among them.
     */
    static int headings(List<CsvRow> rows) {
        int count = 0;
        for (int r = 0; r < rows.size(); r++) {
            CsvRow row = rows.get(r);
            CsvRow last = rows.get(rows.size() - 1);
            if (row.isHeading(last)) {
                count = r + 1;
            } else if (!row.isSetting(last)) {
                break;
            }
        }
        return count;
    }

    /** Returns the last heading, if it is more likely the first row of the data, with words in place of numbers. */
    static Optional<CsvRow> doubtful(List<CsvRow> headings, CsvRow last) {
        int count = headings.size();
        return count == 0 || (count > 1 && headings.get(count - 2).hasOnlyValuesAfterAWord())
                ? Optional.empty()
                : Optional.of(headings.get(count - 1)).filter(row -> row.isDamagedData(last));
    }

    /** Returns the first cell that is no number. */
    String firstWord() {
        return cells.stream()
                .filter(cell -> !CsvNumbers.resemblesOne(cell))
                .findFirst()
                .orElse("");
    }

    private boolean isDamagedData(CsvRow last) {
        if (LABEL.matcher(cell(0)).matches() || TimeBase.isName(cell(0))) {
            return false;
        }
        BitSet numeric = last.numbers();
        boolean fitsTheColumns = cells.size() == last.cells.size()
                && (numeric.stream().mapToObj(this::cell).allMatch(MISSING.asMatchPredicate())
                        || numeric.stream().mapToObj(this::cell).anyMatch(FRACTION.asMatchPredicate())
                        || (cells.size() == 2 && hasOnlyValuesAfterAWord()));
        return fitsTheColumns || FRACTION.matcher(cell(0)).matches();
    }

    private boolean hasOnlyValuesAfterAWord() {
        return isWord(cell(0)) && cells.size() > 1 && numbers().cardinality() == cells.size() - 1;
    }

    private boolean isSetting(CsvRow last) {
        return isWord(cell(0)) && !isWord(last.cell(0));
    }

    /** Returns whether a cell is text, and neither a number nor a damaged number such as 2o or #N/A. */
    static boolean isWord(String cell) {
        return !cell.isEmpty() && "0123456789+-.#∞".indexOf(cell.charAt(0)) < 0 && !CsvNumbers.resemblesOne(cell);
    }

    /**
     * A heading consists mostly of words, or numbers the columns. A row of data with a note or a typing error is not a
     * heading, and such an error is reported later.
     */
    private boolean isHeading(CsvRow last) {
        List<String> labels = cells.subList(CsvNumbers.resemblesOne(cells.get(0)) ? 0 : 1, cells.size());
        if (labels.size() > 3
                && IntStream.of(0, 1)
                        .anyMatch(from -> IntStream.range(0, labels.size())
                                .allMatch(i -> labels.get(i).equals(Integer.toString(from + i))))) {
            return true;
        }
        BitSet numbers = numbers();
        if (!numbers.isEmpty() && numbers.equals(last.numbers())) {
            return false;
        }
        long filled = cells.stream().filter(cell -> !cell.isEmpty()).count();
        long words = filled - numbers.cardinality();
        return 2 * words > filled
                || (2 * words == filled && isSetting(last))
                || (words > 0
                        && cells.size() != last.cells.size()
                        && numbers.length() != last.numbers().length());
    }

    private BitSet numbers() {
        BitSet numbers = new BitSet();
        IntStream.range(0, cells.size())
                .filter(c -> CsvNumbers.resemblesOne(cells.get(c)))
                .forEach(numbers::set);
        return numbers;
    }
}
