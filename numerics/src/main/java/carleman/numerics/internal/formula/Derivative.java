package carleman.numerics.internal.formula;

import static carleman.numerics.internal.formula.Expression.ONE;
import static carleman.numerics.internal.formula.Expression.ZERO;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Exact differentiation. A step, such as a comparison, counts as constant. */
final class Derivative {
    private Derivative() {}

    static Expression along(String variable, Expression formula) {
        Map<Expression, Expression> known = new HashMap<>();
        for (Expression node : formula.inOrder()) {
            List<Expression> slopes = node.operands().stream().map(known::get).toList();
            boolean flat = slopes.stream().allMatch(slope -> slope.is(0));
            known.put(node, node.variable().equals(variable) ? ONE : flat ? ZERO : rule(node, slopes));
        }
        return Objects.requireNonNull(known.get(formula));
    }

    private static Expression rule(Expression f, List<Expression> slopes) {
        int second = Math.min(1, slopes.size() - 1);
        Expression a = f.operands().get(0);
        Expression b = f.operands().get(second);
        Expression da = slopes.get(0);
        Expression db = slopes.get(second);
        return switch (f.operation()) {
            case ADD -> da.plus(db);
            case SUBTRACT -> da.minus(db);
            case MULTIPLY -> da.times(b).plus(a.times(db));
            case DIVIDE -> da.minus(f.times(db)).over(b);
            case NEGATE -> ZERO.minus(da);
            case IF -> Expression.of(Operation.IF, a, db, slopes.get(2));
            case SQRT -> da.over(f.plus(f));
            case ABS -> da.times(Expression.of(Operation.SIGN, a));
            case POW ->
                da.times(b)
                        .times(Expression.of(Operation.POW, a, b.minus(ONE)))
                        .plus(db.times(f).times(Expression.of(Operation.LOG, a)));
            case MIN -> Expression.of(Operation.IF, Expression.of(Operation.LESS, a, b), da, db);
            case MAX -> Expression.of(Operation.IF, Expression.of(Operation.LESS, a, b), db, da);
            case ATAN2 -> da.times(b).minus(a.times(db)).over(a.times(a).plus(b.times(b)));
            case HYPOT -> a.times(da).plus(b.times(db)).over(f);
            case MOD -> da.minus(db.times(Expression.of(Operation.FLOOR, a.over(b))));
            case SIN -> da.times(Expression.of(Operation.COS, a));
            case COS -> ZERO.minus(da.times(Expression.of(Operation.SIN, a)));
            case TAN -> da.times(ONE.plus(f.times(f)));
            case ASIN -> da.over(Expression.of(Operation.SQRT, ONE.minus(a.times(a))));
            case ACOS -> ZERO.minus(da.over(Expression.of(Operation.SQRT, ONE.minus(a.times(a)))));
            case ATAN -> da.over(ONE.plus(a.times(a)));
            case SINH -> da.times(Expression.of(Operation.COSH, a));
            case COSH -> da.times(Expression.of(Operation.SINH, a));
            case TANH -> da.times(ONE.minus(f.times(f)));
            case EXP -> da.times(f);
            case LOG -> da.over(a);
            case LOG10 -> da.over(a.times(Expression.constant(Math.log(10))));
            case LESS, AT_MOST, EQUAL, UNEQUAL, AND, OR, SIGN, FLOOR, CEIL, ROUND -> ZERO;
        };
    }
}
