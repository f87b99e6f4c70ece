package carleman.app.internal.job;

import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Documents;
import carleman.io.internal.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Writes and reads rows of named values as CSV. A missing value is an empty cell, and text is never taken for a formula. */
public final class CsvTable {
    private static final String NUMBER = "[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?";
    private static final long LARGEST = 1 << 30;

    private final List<String> columns;
    private final CSVPrinter printer;

    /** Writes the header. The caller closes the destination. */
    public CsvTable(Appendable out, Collection<String> columns) throws IOException {
        this.columns = List.copyOf(columns);
        printer = new CSVPrinter(
                out, CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get());
        printer.printRecord(columns);
    }

    /** Returns the text of rows that all have the columns of the first. */
    public static String text(List<Map<String, Object>> rows) throws IOException {
        StringBuilder text = new StringBuilder();
        new CsvTable(text, rows.get(0).keySet()).add(rows);
        return text.toString();
    }

    public void add(List<Map<String, Object>> rows) throws IOException {
        for (Map<String, Object> row : rows) {
            printer.printRecord(columns.stream().map(column -> cell(row.getOrDefault(column, ""))));
        }
    }

    /** Reads a table that this class wrote. Every cell is text, and {@link #number} converts one. */
    public static List<Map<String, Object>> read(Path file) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setHeader()
                .setSkipHeaderRecord(true)
                .get();
        String content = TextFile.read(file, LARGEST);
        try (CSVParser parser = CSVParser.parse(content, format)) {
            List<Map<String, Object>> rows = new ArrayList<>();
            for (CSVRecord line : parser) {
                if (!line.isConsistent()) {
                    throw new IOException("row " + line.getRecordNumber() + " does not have a cell for each column");
                }
                Map<String, Object> row = new LinkedHashMap<>();
                line.toMap().forEach((column, text) -> row.put(column, text.replaceFirst("^'(?=\\s*[-+=@])", "")));
                rows.add(row);
            }
            return rows;
        } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
            throw new BadInput(file + ": this is not the table that Carleman wrote: " + e.getMessage()
                    + ". Restore it, or run the job again.");
        }
    }

    /** Returns the number in a cell that was computed or read, or NaN if it has none. */
    public static double number(@Nullable Object cell) {
        return cell instanceof String text && text.strip().matches(NUMBER)
                ? Double.parseDouble(text)
                : Documents.number(cell);
    }

    /** A spreadsheet would run "-w^3" as a formula. The apostrophe makes it show the text. */
    private static String cell(Object value) {
        if (value instanceof Double number && !Double.isFinite(number)) {
            return "";
        }
        String text = value.toString();
        return text.matches("(?s)\\s*[-+=@].*") && !text.matches(NUMBER) ? "'" + text : text;
    }
}
