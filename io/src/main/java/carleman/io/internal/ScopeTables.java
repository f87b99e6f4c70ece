package carleman.io.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Turns the exports of oscilloscopes that are no plain tables into ones with a column of times. */
final class ScopeTables {
    /** Older Tektronix models put their settings in this many columns beside the first samples. */
    private static final int SETTINGS = 3;

    private ScopeTables() {}

    static List<CsvRow> plain(List<CsvRow> rows) {
        if (rows.size() < 3) {
            return rows;
        }
        CsvRow first = rows.get(0);
        if (first.cell(0).equals("Record Length")
                && first.cells().size() == SETTINGS + 2
                && rows.get(rows.size() - 1).cell(0).isEmpty()) {
            return Stream.concat(
                            Stream.of(new CsvRow(first.line(), List.of("time (s)", "signal"))),
                            rows.stream()
                                    .map(row -> new CsvRow(
                                            row.line(), List.of(row.cell(SETTINGS), row.cell(SETTINGS + 1)))))
                    .toList();
        }
        int start = first.cells().indexOf("Start");
        return start > 0
                        && first.cell(start + 1).equals("Increment")
                        && rows.get(1).cell(0).equals("Sequence")
                ? numbered(rows, start)
                : rows;
    }

    /** Rigol's models number the samples, and give their start and their step in the second row. */
    private static List<CsvRow> numbered(List<CsvRow> rows, int column) {
        double start = Double.parseDouble(rows.get(1).cell(column));
        double step = Double.parseDouble(rows.get(1).cell(column + 1));
        List<CsvRow> plain = new ArrayList<>(List.of(withTime(
                "time (s)", new CsvRow(rows.get(0).line(), rows.get(0).cells().subList(0, column)))));
        rows.stream()
                .skip(2)
                .forEach(row ->
                        plain.add(withTime(Double.toString(start + step * Double.parseDouble(row.cell(0))), row)));
        return plain;
    }

    private static CsvRow withTime(String time, CsvRow row) {
        return new CsvRow(
                row.line(),
                Stream.concat(Stream.of(time), row.cells().stream().skip(1)).toList());
    }
}
