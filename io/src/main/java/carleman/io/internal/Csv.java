package carleman.io.internal;

import carleman.numerics.internal.Memory;
import carleman.numerics.internal.formula.Typography;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * Tables of numbers in text, as people save them: with any common separator, decimal commas, titles and headers above,
 * blank rows between, and an index or time column in front. What could be read in two ways is refused.
 */
final class Csv {
    private static final long LARGEST = 1L << 30;
    private static final Pattern INDEX_NAME =
            Pattern.compile("(?i)(|#|t|time|index|id|no|nr|sample|sensor|channel|element)(\\W.*|_.*)?");

    /** A row that starts with a spreadsheet's error, such as #DIV/0! or #N/A, is damaged data and not a comment. */
    private static final Pattern COMMENT =
            Pattern.compile("\\s*(#(?!N/?[AV]\\b|[\\p{Lu}/0]+[!?]|#+[,;\\t])|%|\"?sep=).*");

    private record Row(long line, List<String> cells) {}

    private Csv() {}

    static NdArray read(Path file) throws IOException {
        Memory.require(
                "Reading " + file, 2, (double) Math.min(LARGEST, FileErrors.size(file)), "Save it as .npy or HDF5");
        List<String> lines = TextFile.read(file, LARGEST)
                .lines()
                .map(line -> COMMENT.matcher(line).matches() ? "" : line)
                .toList();
        char separator = separator(lines);
        List<Row> rows = rows(lines, separator);
        int first = 0;
        while (first < rows.size() && isHeading(rows.get(first), rows.get(rows.size() - 1))) {
            first++;
        }
        if (first == rows.size()) {
            throw FileErrors.refuse(file, "holds no rows of numbers");
        }
        List<Row> body = rows.subList(first, rows.size());
        if (separator == ','
                && body.stream().allMatch(row -> String.join(",", row.cells).matches("-?\\d+,\\d+([eE][-+]?\\d+)?"))) {
            throw FileErrors.refuse(
                    file,
                    "may be two columns of whole numbers or one with decimal commas. Save it with decimal points");
        }
        CsvNumbers numbers = CsvNumbers.of(file, body.stream().flatMap(row -> row.cells.stream()), separator);
        List<String> header = first > 0 ? rows.get(first - 1).cells : List.of();
        int margin = body.stream()
                .mapToInt(row ->
                        (int) row.cells.stream().takeWhile(String::isEmpty).count())
                .min()
                .orElseThrow();
        int width = body.get(0).cells.size();
        List<String> names = header.size() == width ? header.subList(margin, width) : List.of();
        int[] columns = columns(names, width - margin);
        double[][] table = new double[body.size()][columns.length];
        for (int r = 0; r < table.length; r++) {
            Row row = body.get(r);
            if (row.cells.size() != width) {
                throw FileErrors.refuse(
                        file,
                        "has " + row.cells.size() + " columns on line " + row.line + ", but " + width + " on line "
                                + body.get(0).line + ". Complete or remove that row");
            }
            Arrays.setAll(
                    table[r],
                    c -> numbers.parse(row.cells.get(margin + columns[c]), row.line, margin + columns[c] + 1));
        }
        NdArray array = NdArray.stack(table, table.length, columns.length);
        boolean index = columns.length == names.size() && startsWithIndex(names, table);
        return index ? array.slice(new int[] {0, 1}, new int[] {table.length, columns.length - 1}) : array;
    }

    /** Takes the separator from the last row that holds a digit, since titles stand above. */
    private static char separator(List<String> lines) {
        String last = lines.stream()
                .filter(line -> line.chars().anyMatch(Character::isDigit))
                .reduce("", (a, b) -> b);
        String bare = last.replaceAll("\"[^\"]*\"", "0").strip();
        for (char candidate : new char[] {';', '\t', '|'}) {
            if (bare.indexOf(candidate) >= 0) {
                return candidate;
            }
        }
        return bare.indexOf(',') >= 0
                        && !Pattern.compile("\\d +[-+\\d]").matcher(bare).find()
                ? ','
                : ' ';
    }

    private static List<Row> rows(List<String> lines, char separator) throws IOException {
        String text = lines.stream()
                .map(line -> separator == ' ' ? line.strip().replaceAll("\\s+", " ") : line)
                .collect(Collectors.joining("\n"));
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(separator != ' ' && separator != '\t')
                .setTrailingData(true)
                .get();
        List<Row> rows = new ArrayList<>();
        try (CSVParser parser = CSVParser.parse(text, format)) {
            for (CSVRecord record : parser) {
                List<String> cells =
                        new ArrayList<>(record.stream().map(Typography::plain).toList());
                while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
                    cells.remove(cells.size() - 1);
                }
                if (!cells.isEmpty()) {
                    rows.add(new Row(parser.getCurrentLineNumber(), cells));
                }
            }
        }
        return rows;
    }

    /**
     * A heading is mostly words, or numbers the columns. A row of data with a slip in it is neither, and is refused
     * later.
     */
    private static boolean isHeading(Row row, Row last) {
        List<String> cells = row.cells;
        long words = cells.stream()
                .filter(cell -> !cell.isEmpty() && !CsvNumbers.resemblesOne(cell))
                .count();
        long filled = cells.stream().filter(cell -> !cell.isEmpty()).count();
        List<String> labels = cells.subList(CsvNumbers.resemblesOne(cells.get(0)) ? 0 : 1, cells.size());
        boolean counts = labels.size() > 3
                && IntStream.of(0, 1)
                        .anyMatch(from -> IntStream.range(0, labels.size())
                                .allMatch(i -> labels.get(i).equals(Integer.toString(from + i))));
        return counts || 2 * words > filled || (words > 0 && cells.size() != last.cells.size());
    }

    /** Chooses the columns: those named x, y and z in that order, or else all. */
    private static int[] columns(List<String> header, int width) {
        List<String> names = header.stream()
                .map(name -> name.toLowerCase(Locale.ROOT).replaceAll("[\\s_(\\[/].*", ""))
                .toList();
        if (names.contains("x") && names.contains("y")) {
            return Stream.of("x", "y", "z")
                    .mapToInt(names::indexOf)
                    .filter(column -> column >= 0)
                    .toArray();
        }
        return IntStream.range(0, width).toArray();
    }

    private static boolean startsWithIndex(List<String> header, double[][] table) {
        return header.size() > 1
                && INDEX_NAME.matcher(header.get(0)).matches()
                && table.length > 2
                && IntStream.range(1, table.length).allMatch(r -> table[r][0] > table[r - 1][0]);
    }
}
