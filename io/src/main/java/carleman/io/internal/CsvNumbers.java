package carleman.io.internal;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How one table spells its numbers: with a decimal point or a decimal comma, the other being for thousands. */
record CsvNumbers(Path file, boolean decimalComma) {
    private static final Pattern LOOSE =
            Pattern.compile("(?i)[-+]?([\\d.,' ]*\\d[.,]?([ed][-+]?\\d+)?|nan|inf(inity)?|∞)");
    private static final Pattern PLAIN = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
    private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}([.,' ]\\d{3})++");

    static boolean resemblesOne(String cell) {
        return cell.length() < 400 && LOOSE.matcher(cell).matches();
    }

    /** Decides from the whole table, since a single "1,234" could be either. */
    static CsvNumbers of(Path file, Stream<String> cells, char separator) {
        Map<Character, String> certain = new HashMap<>();
        Map<Character, String> doubtful = new HashMap<>();
        cells.forEach(cell -> {
            int last = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
            if (last >= 0 && !certain.containsKey(cell.charAt(last)) && resemblesOne(cell)) {
                boolean both = cell.contains(".") && cell.contains(",");
                (both || !GROUPED.matcher(cell).matches() ? certain : doubtful).put(cell.charAt(last), cell);
            }
        });
        if (certain.size() == 2) {
            throw FileErrors.refuse(
                    file,
                    "mixes decimal points (" + certain.get('.') + ") and commas (" + certain.get(',')
                            + "). Use one kind");
        }
        if (certain.isEmpty() && doubtful.containsKey(',') && separator != ';') {
            throw FileErrors.refuse(
                    file,
                    "holds " + doubtful.get(',')
                            + ", where the comma may mark decimals or thousands. Use decimal points");
        }
        return new CsvNumbers(file, certain.containsKey(',') || (certain.isEmpty() && doubtful.containsKey(',')));
    }

    double parse(String cell, long line, int column) {
        if (!decimalComma && PLAIN.matcher(cell).matches()) {
            return finite(cell);
        }
        if (cell.matches("(?i)[-+]?(nan|inf(inity)?)")) {
            return Double.NaN;
        }
        int mark = cell.indexOf(decimalComma ? ',' : '.');
        String whole = mark < 0 ? cell : cell.substring(0, mark);
        String plain = (GROUPED.matcher(whole).matches() ? whole.replaceAll("[.,' ]", "") : whole)
                + (mark < 0 ? "" : "." + cell.substring(mark + 1)).replaceAll("[dD]", "e");
        if (!PLAIN.matcher(plain).matches()) {
            throw FileErrors.refuse(
                    file,
                    "holds \"" + cell.substring(0, Math.min(40, cell.length())) + "\" on line " + line + " in column "
                            + column + ", which is not a number. Correct or remove it");
        }
        return finite(plain);
    }

    /** A number that overflows becomes NaN, as the word inf does. */
    private static double finite(String number) {
        double value = Double.parseDouble(number);
        return Double.isFinite(value) ? value : Double.NaN;
    }
}
