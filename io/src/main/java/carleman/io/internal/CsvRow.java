package carleman.io.internal;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** A row of a text table, without its empty cells at the end. */
record CsvRow(long line, List<String> cells) {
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

    private boolean isSetting(CsvRow last) {
        return isWord(cell(0)) && !isWord(last.cell(0));
    }

    /** Returns whether a cell is text, and neither a number nor a damaged number such as 2o or #N/A. */
    static boolean isWord(String cell) {
        return !cell.isEmpty() && "0123456789+-.#".indexOf(cell.charAt(0)) < 0 && !CsvNumbers.resemblesOne(cell);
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
