package carleman.app.internal.study;

import carleman.app.internal.config.Documents;
import carleman.app.internal.job.CsvTable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the means and the standard deviations of a study as a LaTeX {@code tabular}, which needs no package. */
public final class LatexTable {
    public static final String FILE = "summary.tex";

    /** The figures in order of preference, with their headings. The first three that any case has fit a page. */
    private static final Map<String, Object> HEADINGS = Documents.of(
            "relative_error", "relative error",
            "psnr", "PSNR (dB)",
            "ssim", "SSIM",
            "misfit", "misfit");

    /** The significant digits of a figure without a spread, and those of a spread. */
    private static final int DIGITS = 3;

    private static final int SPREAD_DIGITS = 2;

    /** The most digits that a mean gets, however small its spread is. */
    private static final int MOST_DIGITS = 4;

    /** The characters that LaTeX would read as commands, or that its default fonts lack. */
    private static final Map<String, Object> ESCAPES = Documents.of(
            "\\",
            "$\\backslash$",
            "^",
            "\\^{}",
            "~",
            "\\~{}",
            "<",
            "$<$",
            ">",
            "$>$",
            "|",
            "$|$",
            "\"",
            "''",
            "[",
            "{[}",
            "*",
            "{*}",
            "µ",
            "$\\mu$",
            "μ",
            "$\\mu$",
            "°",
            "$^\\circ$",
            "π",
            "$\\pi$",
            "−",
            "$-$");

    private LatexTable() {}

    /** Returns the table of the rows of summary.csv. */
    public static String of(List<Map<String, Object>> groups) {
        List<String> keys = groups.get(0).keySet().stream()
                .takeWhile(column -> !column.equals("cases"))
                .toList();
        List<String> figures = HEADINGS.keySet().stream()
                .filter(name ->
                        groups.stream().anyMatch(group -> Double.isFinite(CsvTable.number(group.get(name + "_mean")))))
                .limit(3)
                .toList();
        StringBuilder text = new StringBuilder("% Means over the seeds, with sample standard deviations.\n");
        text.append("\\begin{tabular}{" + "l".repeat(keys.size()) + "r".repeat(figures.size() + 1) + "}\n\\hline\n");
        text.append(line(
                keys.stream().map(LatexTable::escaped),
                "cases",
                figures.stream().map(name -> String.valueOf(HEADINGS.get(name)))));
        text.append("\\hline\n");
        for (Map<String, Object> group : groups) {
            text.append(line(
                    keys.stream().map(key -> escaped(String.valueOf(group.get(key)))),
                    isSound(group)
                            ? count(group, "cases")
                            : count(group, "ok") + " of " + count(group, "cases") + "$^\\dagger$",
                    figures.stream()
                            .map(name -> cell(
                                    CsvTable.number(group.get(name + "_mean")),
                                    CsvTable.number(group.get(name + "_std"))))));
        }
        text.append("\\hline\n");
        if (!groups.stream().allMatch(LatexTable::isSound)) {
            text.append(
                    "\\multicolumn{" + (keys.size() + figures.size() + 1)
                            + "}{l}{\\footnotesize $^\\dagger$ The number of trusted cases. The figures include the untrusted ones.} \\\\\n");
        }
        return text + "\\end{tabular}\n";
    }

    private static String line(Stream<String> keys, String cases, Stream<String> figures) {
        return Stream.of(keys, Stream.of(cases), figures)
                .flatMap(cells -> cells)
                .collect(Collectors.joining(" & ", "", " \\\\\n"));
    }

    private static boolean isSound(Map<String, Object> group) {
        return count(group, "ok").equals(count(group, "cases"));
    }

    private static String count(Map<String, Object> group, String column) {
        return String.valueOf(group.get(column));
    }

    /** Rounds a mean to the last digit of its spread. Very small and very large figures get a power of ten. */
    static String cell(double mean, double spread) {
        if (!Double.isFinite(mean)) {
            return "--";
        }
        boolean hasSpread = Double.isFinite(spread);
        int size = exponent(Math.max(Math.abs(mean), hasSpread ? spread : 0), DIGITS);
        int power = size < -3 || size > 4 ? size : 0;
        int decimals = power
                - (hasSpread && spread > 0
                        ? Math.max(exponent(spread, SPREAD_DIGITS) - SPREAD_DIGITS, size - MOST_DIGITS)
                        : size - DIGITS)
                - 1;
        String both = rounded(mean, power, decimals) + (hasSpread ? " \\pm " + rounded(spread, power, decimals) : "");
        return "$" + (power == 0 ? both : (hasSpread ? "(" + both + ")" : both) + " \\times 10^{" + power + "}") + "$";
    }

    /** Returns the power of ten of the first digit of a value, after it is rounded to some digits. */
    private static int exponent(double value, int digits) {
        BigDecimal rounded = new BigDecimal(value, new MathContext(digits));
        return rounded.precision() - rounded.scale() - 1;
    }

    private static String rounded(double value, int power, int decimals) {
        return BigDecimal.valueOf(value)
                .scaleByPowerOfTen(-power)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .toPlainString();
    }

    static String escaped(String text) {
        return text.replaceAll("\\s+", " ")
                .codePoints()
                .mapToObj(Character::toString)
                .map(letter -> "#$%&_{}".contains(letter)
                        ? "\\" + letter
                        : ESCAPES.getOrDefault(letter, letter).toString())
                .collect(Collectors.joining());
    }
}
