package carleman.io.internal;

import carleman.numerics.internal.Memory;
import carleman.numerics.internal.formula.Typography;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * Tables of numbers in text, as people save them: with any common separator, decimal commas, titles and headers above,
 * and blank rows between. What could be read in two ways is refused.
 */
final class Csv {
    private static final long LARGEST = 1L << 30;

    /** A row that starts with a spreadsheet's error, such as #DIV/0! or #N/A, is damaged data and not a comment. */
    private static final Pattern COMMENT =
            Pattern.compile("\\s*(#(?!N/?[AV]\\b|[\\p{Lu}/0]+[!?]|#+[,;\\t])|%|\"?sep=).*");

    private Csv() {}

    /** Reads a file of numbers in text, within the limits of one. */
    static String text(Path file) {
        if (FileErrors.size(file) <= LARGEST) {
            Memory.require("Reading " + file, 2, (double) FileErrors.size(file), "Save it as .npy or HDF5");
        }
        return TextFile.read(file, LARGEST);
    }

    static Table read(Path file) throws IOException {
        List<String> lines = text(file).lines().toList();
        List<String> plain = lines.stream()
                .map(line -> COMMENT.matcher(line).matches() ? "" : line)
                .toList();
        char separator = separator(plain);
        List<CsvRow> rows = ScopeTables.plain(rows(plain, separator));
        int first = CsvRow.headings(rows);
        if (first == rows.size()) {
            throw FileErrors.refuse(file, "holds no rows of numbers");
        }
        List<CsvRow> body = ScopeSamples.withEndsFilled(rows.subList(0, first), rows.subList(first, rows.size()));
        if (separator == ','
                && body.stream()
                        .allMatch(row -> String.join(",", row.cells()).matches("-?\\d+,\\d+([eE][-+]?\\d+)?"))) {
            throw FileErrors.refuse(
                    file,
                    "may be two columns of whole numbers or one with decimal commas. Save it with decimal points");
        }
        return CsvColumns.of(
                file,
                first > 0 ? rows.subList(0, first) : commentAbove(lines, body.get(0), separator),
                body,
                separator);
    }

    /** NumPy's savetxt writes the headings as a comment. */
    private static List<CsvRow> commentAbove(List<String> lines, CsvRow first, char separator) {
        try {
            return first.line() < 2
                    ? List.of()
                    : rows(List.of(lines.get((int) first.line() - 2).replaceFirst("^\\s*[#%]\\s*", "")), separator)
                            .stream()
                            .filter(row -> row.cells().size() == first.cells().size()
                                    && row.cells().stream().noneMatch(CsvNumbers::resemblesOne))
                            .toList();
        } catch (IOException | UncheckedIOException mereProse) {
            return List.of();
        }
    }

    /** Detects the separator in the last row that holds a digit, because the first rows may be titles. */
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

    private static List<CsvRow> rows(List<String> lines, char separator) throws IOException {
        String text = lines.stream()
                .map(line -> separator == ' ' ? line.strip().replaceAll("\\s+", " ") : line)
                .collect(Collectors.joining("\n"));
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(separator != ' ' && separator != '\t')
                .setTrailingData(true)
                .get();
        List<CsvRow> rows = new ArrayList<>();
        try (CSVParser parser = CSVParser.parse(text, format)) {
            for (CSVRecord record : parser) {
                List<String> cells =
                        new ArrayList<>(record.stream().map(Typography::plain).toList());
                while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
                    cells.remove(cells.size() - 1);
                }
                if (!cells.isEmpty()) {
                    rows.add(new CsvRow(parser.getCurrentLineNumber(), cells));
                }
            }
        }
        return rows;
    }
}
