package carleman.numerics.internal.formula;

import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** An arithmetic formula in named variables. It can reach nothing but its operands. Instances are immutable. */
public final class Formula {
    private final Expression expression;

    private Formula(Expression expression) {
        this.expression = expression;
    }

    /**
     * Parses a formula that may use these variables.
     *
     * @throws IllegalArgumentException with the position and a description of a syntax error
     */
    public static Formula parse(String text, List<String> variables) {
        return parse(text, variables, Map.of());
    }

    /** Parses a formula that may also use named numbers. */
    public static Formula parse(String text, List<String> variables, Map<String, Double> numbers) {
        return new Formula(Parser.parse(text, variables, numbers));
    }

    /** Returns whether a name stands for a constant or a function in every formula. */
    public static boolean isBuiltIn(String name) {
        return name.equals("pi") || name.equals("e") || Operation.functions().containsKey(name);
    }

    /** Returns the variables that the value depends on, sorted. */
    public List<String> variables() {
        return expression.inOrder().stream()
                .map(Expression::variable)
                .filter(name -> !name.isEmpty())
                .distinct()
                .sorted()
                .toList();
    }

    /** Returns the value, if it depends on no variable. */
    public OptionalDouble constant() {
        return expression.isConstant() ? OptionalDouble.of(expression.value()) : OptionalDouble.empty();
    }

    public Formula derivative(String variable) {
        return new Formula(Derivative.along(variable, expression));
    }

    public Formula plus(Formula other) {
        return new Formula(expression.plus(other.expression));
    }

    public Formula times(Formula other) {
        return new Formula(expression.times(other.expression));
    }

    /** Returns the values for equally long arrays of the variables. */
    public double[] evaluate(Map<String, double[]> values, int count) {
        List<String> names = variables();
        double[] result = new double[count];
        compile().evaluate(names.stream().map(values::get).toArray(double[][]::new), count, result);
        return result;
    }

    /** Returns the formula compiled, for one thread, with its arguments in the order of {@link #variables}. */
    public Program compile() {
        return new Program(expression, variables());
    }

    /** Returns the values at every combination of coordinates along x, y and possibly z, with x slowest. */
    public double[] sample(double[][] coordinates) {
        int[] shape = Arrays.stream(coordinates).mapToInt(axis -> axis.length).toArray();
        int length = shape[shape.length - 1];
        double[] values = new double[Tensors.size(shape)];
        Program program = new Program(expression, List.of("x", "y", "z").subList(0, shape.length));
        double[][] line = new double[shape.length][length];
        line[shape.length - 1] = coordinates[shape.length - 1];
        double[] result = new double[length];
        for (int at = 0; at < values.length; at += length) {
            int[] indices = Tensors.indices(at, shape);
            for (int axis = 0; axis < shape.length - 1; axis++) {
                Arrays.fill(line[axis], coordinates[axis][indices[axis]]);
            }
            program.evaluate(line, length, result);
            System.arraycopy(result, 0, values, at, length);
        }
        return values;
    }
}
