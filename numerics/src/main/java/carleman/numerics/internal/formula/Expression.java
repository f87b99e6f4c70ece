package carleman.numerics.internal.formula;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A node of a formula. Nodes are shared, so they are compared by identity and visited once. */
final class Expression {
    static final Expression ZERO = constant(0);
    static final Expression ONE = constant(1);

    /** Whole powers up to this are products, which are far cheaper than the general power. */
    private static final int LARGEST_PRODUCT = 16;

    private final @Nullable Operation operation;
    private final List<Expression> operands;
    private final String variable;
    private final double value;
    private final int height;

    private Expression(@Nullable Operation operation, List<Expression> operands, String variable, double value) {
        this.operation = operation;
        this.operands = operands;
        this.variable = variable;
        this.value = value;
        int below = 0;
        for (Expression operand : operands) {
            below = Math.max(below, operand.height);
        }
        height = below + 1;
    }

    static Expression constant(double value) {
        return new Expression(null, List.of(), "", value);
    }

    static Expression variable(String name) {
        return new Expression(null, List.of(), name, 0);
    }

    /** Returns the operation applied to the operands, with constants folded. */
    static Expression of(Operation operation, Expression... operands) {
        Expression a = operands[0];
        Expression b = operands[Math.min(1, operands.length - 1)];
        Expression c = operands[operands.length - 1];
        if (a.isConstant() && b.isConstant() && c.isConstant()) {
            double[] result = new double[1];
            operation.apply(new double[] {a.value}, new double[] {b.value}, new double[] {c.value}, result, 1);
            return constant(result[0]);
        }
        if (operation == Operation.POW
                && b.isConstant()
                && b.value == Math.rint(b.value)
                && Math.abs(b.value) <= LARGEST_PRODUCT) {
            return b.value < 0 ? ONE.over(a.toThe((int) -b.value)) : a.toThe((int) b.value);
        }
        if (operation == Operation.MULTIPLY && (a.is(0) || b.is(0))) {
            return ZERO;
        }
        if ((operation == Operation.MULTIPLY && a.is(1)) || (operation == Operation.ADD && a.is(0))) {
            return b;
        }
        boolean additive = operation == Operation.ADD || operation == Operation.SUBTRACT;
        if ((additive && b.is(0))
                || (operation == Operation.MULTIPLY && b.is(1))
                || (operation == Operation.DIVIDE && a.is(0))) {
            return a;
        }
        return new Expression(operation, List.of(operands), "", 0);
    }

    private Expression toThe(int power) {
        if (power < 2) {
            return power == 0 ? ONE : this;
        }
        Expression half = toThe(power / 2);
        return power % 2 == 0 ? half.times(half) : half.times(half).times(this);
    }

    Expression plus(Expression other) {
        return of(Operation.ADD, this, other);
    }

    Expression minus(Expression other) {
        return of(Operation.SUBTRACT, this, other);
    }

    Expression times(Expression other) {
        return of(Operation.MULTIPLY, this, other);
    }

    Expression over(Expression other) {
        return of(Operation.DIVIDE, this, other);
    }

    boolean isConstant() {
        return operation == null && variable.isEmpty();
    }

    boolean is(double number) {
        return isConstant() && value == number;
    }

    double value() {
        return value;
    }

    /** Returns the name of a variable, which is empty for any other node. */
    String variable() {
        return variable;
    }

    Operation operation() {
        return Objects.requireNonNull(operation);
    }

    List<Expression> operands() {
        return operands;
    }

    int height() {
        return height;
    }

    /** Returns every node once, each after its operands. A derivative can be too deep for recursion. */
    List<Expression> inOrder() {
        Set<Expression> seen = new HashSet<>(List.of(this));
        List<Expression> nodes = new ArrayList<>(List.of(this));
        for (int i = 0; i < nodes.size(); i++) {
            for (Expression operand : nodes.get(i).operands) {
                if (seen.add(operand)) {
                    nodes.add(operand);
                }
            }
        }
        nodes.sort(Comparator.comparingInt(Expression::height));
        return nodes;
    }
}
