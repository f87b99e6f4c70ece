package carleman.io.internal;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rearranges the exports of oscilloscopes that are no plain tables into a heading and rows that start with a time. */
public final class ScopeTables {
    /** The first word in the heading of each segment of a segmented record. */
    public static final String SEGMENT = "segment";

    private static final String TIME = "time (s)";

    /** The row by which a layout is recognised is sought among this many, because titles may stand above it. */
    private static final int SEARCHED = 30;

    /** Older Tektronix models give each channel a block: its settings in three columns, its times and its samples. */
    private static final int SETTINGS = 3;

    /** Matches a time with its unit. The cells of a row are joined by commas, so those may stand for spaces. */
    private static final String STATED_TIME = "[ ,]*=[ ,]*([-+]?\\d+(?:[.,]\\d+)?(?:[eE][-+]?\\d+)?) ?(\\p{L}?s)?";

    private static final Pattern START_AND_STEP =
            Pattern.compile("(?i)(.*?),? ?t0" + STATED_TIME + "[ ,]*tInc" + STATED_TIME + ".*");

    private ScopeTables() {}

    static List<CsvRow> plain(List<CsvRow> rows) throws IOException {
        if (rows.size() < 3) {
            return rows;
        }
        OptionalInt blocks = find(
                rows,
                row -> row.cell(0).equals("Record Length")
                        && CsvNumbers.resemblesOne(row.cell(SETTINGS + 1))
                        && rows.get(rows.size() - 1).cell(0).isEmpty());
        if (blocks.isPresent()) {
            return besideSettings(rows.subList(blocks.getAsInt(), rows.size()));
        }
        OptionalInt numbered = find(
                rows,
                row -> row.place("Start") > 0
                        && row.cell(row.place("Start") + 1).equalsIgnoreCase("Increment"));
        if (numbered.isPresent()
                && CsvRow.isWord(rows.get(numbered.getAsInt() + 1).cell(0))) {
            return numbered(rows.subList(numbered.getAsInt(), rows.size()));
        }
        OptionalInt untimed = find(rows, row -> startAndStep(row).matches());
        if (untimed.isPresent()) {
            return untimed(rows.subList(untimed.getAsInt(), rows.size()));
        }
        OptionalInt segmented = find(
                rows,
                row -> row.cell(0).equals("Segments")
                        && row.cell(2).equals("SegmentSize")
                        && !row.cell(1).equals("1"));
        return segmented.isPresent() ? segmented(rows, rows.get(segmented.getAsInt())) : rows;
    }

    private static OptionalInt find(List<CsvRow> rows, Predicate<CsvRow> signature) {
        return IntStream.range(0, Math.min(SEARCHED, rows.size() - 1))
                .filter(r -> signature.test(rows.get(r)))
                .findFirst();
    }

    /** Tektronix: drops the settings. Several channels are named by their setting Source, or else numbered. */
    private static List<CsvRow> besideSettings(List<CsvRow> rows) {
        CsvRow first = rows.get(0);
        int[] blocks = IntStream.range(0, first.cells().size())
                .filter(c -> first.cell(c).equals("Record Length"))
                .toArray();
        List<String> heading = new ArrayList<>();
        for (int b = 0; b < blocks.length; b++) {
            int block = blocks[b];
            OptionalInt source = find(rows, row -> row.cell(block).equals("Source"));
            heading.add(TIME);
            heading.add(
                    blocks.length == 1
                            ? "signal"
                            : source.isPresent() ? rows.get(source.getAsInt()).cell(block + 1) : "CH" + (b + 1));
        }
        return table(
                first.with(heading.stream()),
                rows.stream()
                        .map(row -> row.with(Arrays.stream(blocks)
                                .flatMap(block -> IntStream.of(block + SETTINGS, block + SETTINGS + 1))
                                .mapToObj(row::cell))));
    }

    /** Rigol: the samples are numbered, and the row of units also gives their start and their step. */
    private static List<CsvRow> numbered(List<CsvRow> rows) {
        CsvRow names = rows.get(0);
        CsvRow units = rows.get(1);
        int column = names.place("Start");
        BigDecimal start = number(units.cell(column));
        BigDecimal step = number(units.cell(column + 1));
        return table(
                names.timed(TIME, IntStream.range(1, column).mapToObj(c -> names.cell(c) + " " + units.cell(c))),
                rows.stream()
                        .skip(2)
                        .map(row -> row.timed(
                                row.cell(0).matches("-?\\d+") ? time(start, step, number(row.cell(0))) : row.cell(0),
                                row.cells().stream().skip(1))));
    }

    private static Matcher startAndStep(CsvRow row) {
        return START_AND_STEP.matcher(String.join(",", row.cells()));
    }

    /** Rigol's exports of the memory: the rows hold only samples, and the heading gives t0 and tInc. */
    private static List<CsvRow> untimed(List<CsvRow> rows) {
        Matcher heading = startAndStep(rows.get(0));
        if (!heading.matches()) {
            return rows;
        }
        BigDecimal start = seconds(heading, 2);
        BigDecimal step = seconds(heading, 4);
        return table(
                rows.get(0).timed(TIME, Arrays.stream(heading.group(1).split(",", -1))),
                IntStream.range(1, rows.size())
                        .mapToObj(r -> rows.get(r)
                                .timed(time(start, step, BigDecimal.valueOf(r - 1L)), rows.get(r).cells().stream())));
    }

    private static BigDecimal seconds(Matcher heading, int group) {
        return number(heading.group(group))
                .multiply(BigDecimal.valueOf(TimeBase.seconds(String.valueOf(heading.group(group + 1)))));
    }

    /** LeCroy: the segments follow one another. Each becomes a column, with the times of the first. */
    private static List<CsvRow> segmented(List<CsvRow> rows, CsvRow sizes) throws IOException {
        int count = number(sizes.cell(1)).intValueExact();
        int length = number(sizes.cell(3)).intValueExact();
        int first = CsvRow.headings(rows);
        if (count < 1 || first < 1 || rows.size() - first != (long) count * length) {
            throw new IOException("it promises " + count + " segments of " + length + " samples, and holds "
                    + (rows.size() - first) + " rows");
        }
        CsvRow names = rows.get(first - 1);
        int width = names.cells().size();
        return table(
                names.timed(
                        names.cell(0),
                        IntStream.range(0, count * (width - 1))
                                .mapToObj(c -> SEGMENT + " " + (c % count + 1) + " " + names.cell(1 + c / count))),
                IntStream.range(first, first + length)
                        .mapToObj(r -> rows.get(r)
                                .timed(
                                        rows.get(r).cell(0),
                                        IntStream.range(0, count * (width - 1))
                                                .mapToObj(c -> rows.get(r + c % count * length)
                                                        .cell(1 + c / count)))));
    }

    /** Parses a number of a header. Going through a double bounds its exponent. */
    private static BigDecimal number(String cell) {
        return BigDecimal.valueOf(Double.parseDouble(cell.replace(',', '.')));
    }

    /** Writes a time without a decimal mark, so that it suits a table with either kind. */
    private static String time(BigDecimal start, BigDecimal step, BigDecimal index) {
        BigDecimal time = start.add(step.multiply(index));
        return time.unscaledValue() + "e" + -time.scale();
    }

    private static List<CsvRow> table(CsvRow heading, Stream<CsvRow> body) {
        return Stream.concat(Stream.of(heading), body).toList();
    }
}
