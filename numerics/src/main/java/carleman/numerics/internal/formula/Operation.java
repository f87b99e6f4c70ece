package carleman.numerics.internal.formula;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** All that a formula can do. Comparisons give 1 or 0. */
enum Operation {
    ADD(2),
    SUBTRACT(2),
    MULTIPLY(2),
    DIVIDE(2),
    NEGATE(1),
    LESS((a, b) -> a < b ? 1 : 0),
    AT_MOST((a, b) -> a <= b ? 1 : 0),
    EQUAL((a, b) -> a == b ? 1 : 0),
    UNEQUAL((a, b) -> a != b ? 1 : 0),
    AND((a, b) -> a != 0 && b != 0 ? 1 : 0),
    OR((a, b) -> a != 0 || b != 0 ? 1 : 0),
    IF(3),
    SQRT(1),
    ABS(1),
    POW(Math::pow),
    MIN(Math::min),
    MAX(Math::max),
    ATAN2(Math::atan2),
    HYPOT((a, b) -> Math.sqrt(a * a + b * b)),
    MOD((a, b) -> a - b * Math.floor(a / b)),
    SIN(Math::sin),
    COS(Math::cos),
    TAN(Math::tan),
    ASIN(Math::asin),
    ACOS(Math::acos),
    ATAN(Math::atan),
    SINH(Math::sinh),
    COSH(Math::cosh),
    TANH(Math::tanh),
    EXP(Math::exp),
    LOG(Math::log),
    LOG10(Math::log10),
    SIGN((double a) -> Math.signum(a)),
    FLOOR(Math::floor),
    CEIL(Math::ceil),
    ROUND((double a) -> Math.floor(a + 0.5));

    private final int arity;

    @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
    private final DoubleBinaryOperator function;

    /** One of the operations with a loop of its own. */
    Operation(int arity) {
        this.arity = arity;
        this.function = (a, b) -> Double.NaN;
    }

    Operation(DoubleUnaryOperator function) {
        this.arity = 1;
        this.function = (a, b) -> function.applyAsDouble(a);
    }

    Operation(DoubleBinaryOperator function) {
        this.arity = 2;
        this.function = function;
    }

    /** Returns the operations that are written as functions, by name. */
    static Map<String, Operation> functions() {
        Map<String, Operation> functions = new LinkedHashMap<>();
        for (Operation operation : EnumSet.range(IF, ROUND)) {
            functions.put(operation.name().toLowerCase(Locale.ROOT), operation);
        }
        functions.put("ln", LOG);
        return functions;
    }

    int arity() {
        return arity;
    }

    /** Applies the operation to arrays. The cheap operations are plain loops, which the compiler vectorises. */
    void apply(double[] a, double[] b, double[] c, double[] out, int count) {
        switch (this) {
            case ADD -> {
                for (int i = 0; i < count; i++) {
                    out[i] = a[i] + b[i];
                }
            }
            case SUBTRACT -> {
                for (int i = 0; i < count; i++) {
                    out[i] = a[i] - b[i];
                }
            }
            case MULTIPLY -> {
                for (int i = 0; i < count; i++) {
                    out[i] = a[i] * b[i];
                }
            }
            case DIVIDE -> {
                for (int i = 0; i < count; i++) {
                    out[i] = a[i] / b[i];
                }
            }
            case NEGATE -> {
                for (int i = 0; i < count; i++) {
                    out[i] = -a[i];
                }
            }
            case SQRT -> {
                for (int i = 0; i < count; i++) {
                    out[i] = Math.sqrt(a[i]);
                }
            }
            case ABS -> {
                for (int i = 0; i < count; i++) {
                    out[i] = Math.abs(a[i]);
                }
            }
            case IF -> {
                for (int i = 0; i < count; i++) {
                    out[i] = a[i] != 0 ? b[i] : c[i];
                }
            }
            default -> {
                for (int i = 0; i < count; i++) {
                    out[i] = function.applyAsDouble(a[i], b[i]);
                }
            }
        }
    }
}
