package carleman.benchmark;

import carleman.numerics.internal.Units;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.Collectors;

/** Rows of a Markdown table, on standard output. */
final class Table {
    private Table() {}

    /** Starts a table. */
    static void head(String... titles) {
        System.out.println();
        row((Object[]) titles);
        row(Collections.nCopies(titles.length, "---").toArray());
    }

    static void row(Object... cells) {
        System.out.println(Arrays.stream(cells)
                .map(cell -> cell instanceof Double number ? Units.text(number, 3) : cell.toString())
                .collect(Collectors.joining(" | ", "| ", " |")));
    }
}
