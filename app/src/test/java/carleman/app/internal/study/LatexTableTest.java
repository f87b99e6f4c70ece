package carleman.app.internal.study;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.config.Documents;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LatexTableTest {
    @ParameterizedTest
    @CsvSource({
        "0.15634, 0.0123, $0.156 \\pm 0.012$",
        "0.15634, NaN, $0.156$",
        "0.15634, 0, $0.156 \\pm 0.000$",
        "0.15634, 1e-9, $0.1563 \\pm 0.0000$",
        "0.5, 0.0996, $0.50 \\pm 0.10$",
        "-31.27, 2.4, $-31.3 \\pm 2.4$",
        "2.345e-7, 1.2e-8, $(2.34 \\pm 0.12) \\times 10^{-7}$",
        "9.999e5, NaN, $1.00 \\times 10^{6}$",
        "0, NaN, $0.00$",
        "NaN, NaN, --"
    })
    void aMeanIsRoundedToItsSpread(double mean, double spread, String cell) {
        assertThat(LatexTable.cell(mean, spread)).isEqualTo(cell);
    }

    @Test
    void textIsEscapedAndAnUntrustedRowIsMarked() {
        assertThat(LatexTable.of(List.of(Documents.of(
                        "a_b", "[5 % & w^3]\\x", "cases", 3, "ok", 2, "misfit_mean", 0.25, "misfit_std", 0.01))))
                .contains(
                        "\\begin{tabular}{lrr}",
                        "a\\_b & cases & misfit \\\\",
                        "The figures include the untrusted ones.")
                .contains("{[}5 \\% \\& w\\^{}3]$\\backslash$x & 2 of 3$^\\dagger$ & $0.250 \\pm 0.010$ \\\\");
    }
}
