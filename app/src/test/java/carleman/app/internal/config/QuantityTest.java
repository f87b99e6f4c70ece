package carleman.app.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.app.internal.testing.Damage;
import carleman.numerics.internal.formula.Formula;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantityTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "LENGTH; 12.5 mm; 0.0125", "LENGTH; −3cm; -0.03", "LENGTH; 1e-3; 0.001", "LENGTH; 0,5 mm; 0.0005",
                        "TIME; 3 µs; 3e-6",
                "TIME; 3\u03BCs; 3e-6", "TIME; 3\u00A0us; 3e-6", "FREQUENCY; 40MHz; 4e7", "SPEED; 1.5 mm/us; 1500",
                        "ANGLE; 180 deg; 3.141592653589793",
                "ANGLE; pi/2; 1.5707963267948966", "NUMBER; 5 %; 0.05", "LEVEL; 20 dB; 20"
            })
    void readsUnits(Quantity kind, String text, double expected) {
        assertThat(kind.parse(text)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "LENGTH; 3 us; belongs to a time",
                "FREQUENCY; 40 mHz; is unknown",
                "SPEED; 1,500 m/s; decimals or thousands",
                "NUMBER; .nan; is not a plain number",
                "TIME; 1e999 s; not a finite number",
                "NUMBER; 1/0; not a finite number"
            })
    void refusesTheRest(Quantity kind, String text, String message) {
        assertThatThrownBy(() -> kind.parse(text)).hasMessageContaining(message);
    }

    @Test
    void damagedQuantitiesGiveAFiniteValueOrARefusal() {
        SplittableRandom random = new SplittableRandom(3);
        for (int trial = 0; trial < 5000; trial++) {
            double value = random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(-9, 9));
            assertThat(Quantity.LENGTH.parse(value + " mm")).isCloseTo(value / 1000, withinPercentage(1e-12));
            try {
                assertThat(Quantity.LENGTH.parse(Damage.text(value + " mm", random)))
                        .isFinite();
            } catch (IllegalArgumentException e) {
                assertThat(e)
                        .isExactlyInstanceOf(IllegalArgumentException.class)
                        .hasMessageEndingWith(".");
            }
        }
    }

    @Test
    void damagedFormulasGiveAValueOrARefusal() {
        SplittableRandom random = new SplittableRandom(2);
        List<String> formulas =
                List.of("(x - 1.25)*tanh(y)", "max(x,-(y)^3)*0.5", "if(x < y, 2e-1, hypot(x, y))", "tanh((x - y*2.0))");
        int refused = 0;
        for (int trial = 0; trial < 3000; trial++) {
            try {
                assertThat(Formula.parse(Damage.text(formulas.get(trial % formulas.size()), random), List.of("x", "y"))
                                .evaluate(Map.of("x", new double[1], "y", new double[1]), 1))
                        .hasSize(1);
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageStartingWith("in the formula");
                refused++;
            }
        }
        assertThat(refused).isBetween(1000, 2990);
    }
}
