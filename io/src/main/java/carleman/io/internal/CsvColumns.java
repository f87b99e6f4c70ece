package carleman.io.internal;

import carleman.numerics.internal.Memory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses the columns of a text table that hold its numbers, names them, and parses them. */
final class CsvColumns {
    private static final Pattern REMARK =
            Pattern.compile("(?i)(notes?|comments?|remarks?|labels?|status|annotations?)(\\W.*)?");
    private static final Pattern UNIT = Pattern.compile(
            "(?i)-|[(\\[].*[)\\]]|\\S*/\\S*|[munpµμk]?(s|v|m|pa)|(micro|nano|milli)?(sec(ond)?|volt)s?");

    private final List<CsvRow> body;
    private final List<String> names;

    private CsvColumns(List<CsvRow> headings, List<CsvRow> body) {
        this.body = body;
        int width = body.stream().mapToInt(row -> row.cells().size()).max().orElseThrow();
        int filled = IntStream.range(0, width).filter(c -> !isText(c)).max().orElse(0) + 1;
        List<CsvRow> header = header(headings, filled);
        names = IntStream.range(
                        0,
                        Math.max(
                                width,
                                header.isEmpty() ? 0 : header.get(0).cells().size()))
                .mapToObj(c -> header.stream()
                        .map(row -> row.cell(c))
                        .collect(Collectors.joining(" "))
                        .strip())
                .toList();
    }

    /** The header is the last heading, or the last two if the second holds units. A title is too short for one. */
    private static List<CsvRow> header(List<CsvRow> headings, int width) {
        int count = headings.size();
        boolean units = count > 1
                && isUnits(headings.get(count - 1))
                && headings.get(count - 2).cells().size() >= width;
        List<CsvRow> header = headings.subList(Math.max(0, count - (units ? 2 : 1)), count);
        return header.stream()
                        .limit(1)
                        .anyMatch(row -> row.cells().size() >= width
                                || (row.cells().size() == width - 1 && TimeBase.isName(row.cell(0))))
                ? header
                : List.of();
    }

    /** Only the first column is tested, because the possible units of the samples are too many to list. */
    private static boolean isUnits(CsvRow row) {
        String first =
                row.cells().stream().filter(cell -> !cell.isEmpty()).findFirst().orElseThrow();
        return UNIT.matcher(first).matches() && !first.matches("(?i)t.*");
    }

    static Table of(Path file, List<CsvRow> headings, List<CsvRow> body, char separator) {
        CsvColumns table = new CsvColumns(headings, body);
        int[] columns = table.chosen();
        if (columns.length == 0) {
            throw FileErrors.refuse(file, "holds no rows of numbers");
        }
        Arrays.stream(columns).forEach(column -> table.requireValues(file, column));
        Predicate<String> overRange = ScopeSamples.overRange(headings);
        CsvNumbers numbers = CsvNumbers.of(
                file, body.stream().flatMap(row -> Arrays.stream(columns).mapToObj(row::cell)), separator);
        int width = Arrays.stream(columns).max().orElseThrow() + 1;
        Memory.require("Reading " + file, 4, (double) body.size() * columns.length, "Save it as .npy or HDF5");
        double[] values = new double[body.size() * columns.length];
        for (int r = 0; r < body.size(); r++) {
            CsvRow row = body.get(r);
            if (row.cells().size() < width) {
                throw FileErrors.refuse(
                        file,
                        "has " + row.cells().size() + " columns on line " + row.line() + ", but " + width + " on line "
                                + body.stream()
                                        .filter(other -> other.cells().size() >= width)
                                        .findFirst()
                                        .orElse(row)
                                        .line()
                                + ". Complete or remove that row");
            }
            for (int c = 0; c < columns.length; c++) {
                String cell = row.cell(columns[c]);
                values[r * columns.length + c] = overRange.test(cell)
                        ? cell.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY
                        : numbers.parse(cell, row.line(), columns[c] + 1);
            }
        }
        ScopeSamples.clip(values, columns.length);
        int before = Arrays.stream(columns).min().orElseThrow() - 1;
        return new Table(
                file,
                Arrays.stream(columns).mapToObj(table.names::get).toList(),
                body.stream().map(row -> before < 0 ? "" : row.cell(before)).toList(),
                new NdArray(new int[] {body.size(), columns.length}, values),
                CsvRow.doubtful(headings, body.get(body.size() - 1))
                        .map(row -> "holds \"" + row.firstWord() + "\" on line " + row.line()
                                + ", which is not a number. Correct that row or, if it is a heading, start it with #"));
    }

    private void requireValues(Path file, int column) {
        if (body.stream().allMatch(row -> row.cell(column).isEmpty())) {
            throw FileErrors.refuse(
                    file,
                    "has no values in column " + (column + 1)
                            + (names.get(column).isEmpty() ? "" : ", which is headed \"" + names.get(column) + "\"")
                            + ". Export that column again, or remove it. For a channel that failed, fill it with zeros");
        }
    }

    /** Returns the columns named x, y and z in that order, or else all but remarks, and text at either side. */
    private int[] chosen() {
        List<String> letters = names.stream()
                .map(name -> name.toLowerCase(Locale.ROOT).replaceAll("[\\s_(\\[/].*", ""))
                .toList();
        if (letters.contains("x") && letters.contains("y")) {
            return Stream.of("x", "y", "z")
                    .mapToInt(letters::indexOf)
                    .filter(column -> column >= 0 && !(letters.get(column).equals("z") && isText(column)))
                    .toArray();
        }
        IntPredicate isRemark = c -> REMARK.matcher(names.get(c)).matches();
        int[] numeric = IntStream.range(0, names.size())
                .filter(c -> !isRemark.test(c) && (!isText(c) || isInSeries(c)))
                .toArray();
        return numeric.length == 0
                ? numeric
                : IntStream.rangeClosed(numeric[0], numeric[numeric.length - 1])
                        .filter(isRemark.negate())
                        .toArray();
    }

    private boolean isText(int column) {
        return body.stream().map(row -> row.cell(column)).allMatch(cell -> cell.isEmpty() || CsvRow.isWord(cell));
    }

    /** A blank column headed ch48 after ch47 is a channel that is missing, and must not pass unnoticed. */
    private boolean isInSeries(int column) {
        UnaryOperator<String> stem = name -> name.replaceAll("\\d+", "0");
        return names.get(column).matches(".*\\d.*")
                && IntStream.of(column - 1, column + 1)
                        .anyMatch(c -> c >= 0
                                && c < names.size()
                                && !isText(c)
                                && stem.apply(names.get(c)).equals(stem.apply(names.get(column))));
    }
}
