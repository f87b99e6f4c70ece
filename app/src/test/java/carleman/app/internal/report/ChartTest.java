package carleman.app.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The labels of a plot, as its SVG holds them. */
class ChartTest {
    private static List<String> labels(LinePlot plot) {
        return Pattern.compile("<text[^>]*>([^<]*)")
                .matcher(plot.svg())
                .results()
                .map(text -> text.group(1))
                .toList();
    }

    private static LinePlot errors(List<String> categories, double... values) {
        double[] x = IntStream.range(0, values.length).asDoubleStream().toArray();
        return new LinePlot("", "key", "error", true, List.of(new LinePlot.Curve("", x, values)), categories);
    }

    @Test
    void valuesWithinADecadeFillALinearAxis() {
        assertThat(labels(errors(List.of(), 0.156, 0.176)))
                .contains("0.16", "0.17")
                .doesNotContain("0.1");
        assertThat(labels(errors(List.of(), 0.00156, 0.176))).contains("0.001", "0.01", "0.1");
    }

    @Test
    void longCategoriesAreNumberedAndListedWhole() {
        List<String> formulas = IntStream.range(0, 9)
                .mapToObj(n -> "0.1*w^3 + 0.3*sin(" + n + "*w)")
                .toList();
        assertThat(labels(errors(formulas, 1, 2, 3, 4, 5, 6, 7, 8, 9)))
                .containsSubsequence(formulas)
                .contains("9", "9:");
        assertThat(labels(errors(List.of("fast", "slow"), 1, 2)))
                .contains("fast")
                .doesNotContain("1:");
    }
}
