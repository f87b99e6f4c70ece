package carleman.app.internal.job;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Writes rows of named values as CSV. A missing value is an empty cell, and text is never taken for a formula. */
public final class CsvTable {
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

    /** A spreadsheet would run "-w^3" as a formula. The apostrophe makes it show the text. */
    private static String cell(Object value) {
        if (value instanceof Double number && !Double.isFinite(number)) {
            return "";
        }
        String text = value.toString();
        return text.matches("(?s)\\s*[-+=@].*") && !text.matches("[-+](\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
                ? "'" + text
                : text;
    }
}
