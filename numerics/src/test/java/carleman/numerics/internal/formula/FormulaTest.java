package carleman.numerics.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FormulaTest {
    private static final List<String> VARIABLES = List.of("x", "y");

    private static double at(Formula formula, double x, double y) {
        return formula.evaluate(Map.of("x", new double[] {x}, "y", new double[] {y}), 1)[0];
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "-x^2; -9",
                "2^3^2; 512",
                "2^-y; 0.25",
                "1 - x - y; -4",
                "12/x/y; 2",
                "x**2 + 2.*y.^2; 17",
                "1e-3*x; 0.003",
                "−x; -3",
                "if(x > y && y >= 2, 1, 5); 1",
                "if(x == y || x < 0, log(-1), 5); 5",
                "max(x, y) + abs(-y); 5",
                "x^0.5 * sqrt(x); 3",
                "cos(pi) * e^0; -1",
                "(x + y)^-2; 0.04",
                "mod(-x, y); 1",
                "x^17 / x^16; 3"
            })
    void followsTheUsualRules(String text, double expected) {
        assertThat(at(Formula.parse(text, VARIABLES), 3, 2)).isCloseTo(expected, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "2x; an operator",
                "sin x; expected \"(\"",
                "(x; expected \")\"",
                "x); closes nothing",
                "z; may use x, y",
                "x +; at its end",
                "min(x); takes 2",
                "0 < x < 1; do not chain",
                "System.exit(0); unknown name",
                "exec(1); the functions are"
            })
    void explainsAMistake(String text, String message) {
        assertThatThrownBy(() -> Formula.parse(text, VARIABLES))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }

    @Test
    void takesLongFormulasAndRefusesAbsurdOnes() {
        Formula sum = Formula.parse("x*y + ".repeat(8000) + "1", VARIABLES);
        assertThat(at(sum.derivative("x").derivative("y"), 3, 2)).isEqualTo(8000);
        assertThatThrownBy(() -> Formula.parse("(".repeat(5000) + "x", VARIABLES))
                .hasMessageContaining("nested");
        assertThatThrownBy(() -> Formula.parse("x+".repeat(30_000), VARIABLES)).hasMessageContaining("longer");
    }

    @ParameterizedTest
    @EnumSource(Operation.class)
    void derivativesMatchDifferenceQuotients(Operation operation) {
        Expression x = Expression.variable("x");
        List<Expression> operands = List.of(x.times(x), Expression.of(Operation.SIN, x), x.plus(x));
        Expression f =
                Expression.of(operation, operands.subList(0, operation.arity()).toArray(Expression[]::new));
        double[] values = new double[2];
        double[] slope = new double[1];
        new Program(f, List.of("x")).evaluate(new double[][] {{0.8 - 1e-6, 0.8 + 1e-6}}, 2, values);
        new Program(Derivative.along("x", f), List.of("x")).evaluate(new double[][] {{0.8}}, 1, slope);
        assertThat(slope[0]).isCloseTo((values[1] - values[0]) / 2e-6, within(1e-7));
    }

    private record Sample(String text, DoubleBinaryOperator value) {}

    private static Sample random(SplittableRandom random, int depth) {
        if (depth == 0) {
            double constant = random.nextInt(1, 40) / 8.0;
            return List.of(
                            new Sample("x", (x, y) -> x),
                            new Sample("y", (x, y) -> y),
                            new Sample("" + constant, (x, y) -> constant))
                    .get(random.nextInt(3));
        }
        Sample a = random(random, random.nextInt(depth));
        Sample b = random(random, depth - 1);
        DoubleBinaryOperator f = a.value;
        DoubleBinaryOperator g = b.value;
        return switch (random.nextInt(5)) {
            case 0 ->
                new Sample(
                        "(" + a.text + " - " + b.text + ")", (x, y) -> f.applyAsDouble(x, y) - g.applyAsDouble(x, y));
            case 1 -> new Sample(a.text + "*" + b.text, (x, y) -> f.applyAsDouble(x, y) * g.applyAsDouble(x, y));
            case 2 -> new Sample("tanh(" + b.text + ")", (x, y) -> Math.tanh(g.applyAsDouble(x, y)));
            case 3 -> new Sample("-(" + a.text + ")^3", (x, y) -> -Math.pow(f.applyAsDouble(x, y), 3));
            default ->
                new Sample(
                        "max(" + a.text + "," + b.text + ")",
                        (x, y) -> Math.max(f.applyAsDouble(x, y), g.applyAsDouble(x, y)));
        };
    }

    @Test
    void randomFormulasEvaluateAsJavaDoes() {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = random.doubles(300, -2, 2).toArray();
        double[] y = random.doubles(300, -2, 2).toArray();
        for (int trial = 0; trial < 200; trial++) {
            Sample sample = random(random, 5);
            double[] values = Formula.parse(sample.text, VARIABLES).evaluate(Map.of("x", x, "y", y), x.length);
            for (int i = 0; i < x.length; i += 37) {
                assertThat(values[i])
                        .as(sample.text)
                        .isCloseTo(sample.value.applyAsDouble(x[i], y[i]), within(1e-9 * (1 + Math.abs(values[i]))));
            }
        }
    }
}
