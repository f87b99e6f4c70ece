package carleman.numerics.internal.formula;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Recursive descent over this grammar, in which −w^2 is −(w²) and 2^3^2 is 2^9:
 *
 * <pre>
 * either     = both {"||" both}
 * both       = comparison {"&amp;&amp;" comparison}
 * comparison = sum [("&lt;" | "&lt;=" | "&gt;" | "&gt;=" | "==" | "!=") sum]
 * sum        = product {("+" | "-") product}
 * product    = signed {("*" | "/") signed}
 * signed     = ("+" | "-") signed | atom ["^" signed]
 * atom       = number | name | name "(" either {"," either} ")" | "(" either ")"
 * </pre>
 */
final class Parser {
    static final int LONGEST = 50_000;
    static final int DEEPEST = 200;

    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\d_]*");
    private static final Map<String, Operation> FUNCTIONS = Operation.functions();

    private final String text;
    private final List<String> variables;
    private final Map<String, Double> numbers;
    private int at;
    private int depth;

    private Parser(String text, List<String> variables, Map<String, Double> numbers) {
        this.numbers = numbers;
        this.text = text;
        this.variables = variables;
    }

    static Expression parse(String formula, List<String> variables, Map<String, Double> numbers) {
        if (formula.length() > LONGEST) {
            throw new IllegalArgumentException(
                    "the formula is longer than " + LONGEST + " characters. Use an array instead.");
        }
        Parser parser = new Parser(Typography.plain(formula).replace("π", "pi"), variables, numbers);
        Expression expression = parser.either();
        parser.skipSpace();
        if (parser.at < parser.text.length()) {
            throw parser.error(
                    parser.text.startsWith(")", parser.at)
                            ? "this \")\" closes nothing"
                            : "expected an operator, such as * for a product");
        }
        return expression;
    }

    private Expression either() {
        Expression result = both();
        while (accept("||", "|")) {
            result = Expression.of(Operation.OR, result, both());
        }
        return result;
    }

    private Expression both() {
        Expression result = comparison();
        while (accept("&&", "&")) {
            result = Expression.of(Operation.AND, result, comparison());
        }
        return result;
    }

    private Expression comparison() {
        Expression left = sum();
        Expression result;
        if (accept("<=", "≤")) {
            result = Expression.of(Operation.AT_MOST, left, sum());
        } else if (accept(">=", "≥")) {
            result = Expression.of(Operation.AT_MOST, sum(), left);
        } else if (accept("<")) {
            result = Expression.of(Operation.LESS, left, sum());
        } else if (accept(">")) {
            result = Expression.of(Operation.LESS, sum(), left);
        } else if (accept("==")) {
            result = Expression.of(Operation.EQUAL, left, sum());
        } else if (accept("!=", "~=")) {
            result = Expression.of(Operation.UNEQUAL, left, sum());
        } else {
            return left;
        }
        if (accept("<", ">", "==")) {
            throw error("comparisons do not chain; write a < b && b < c");
        }
        return result;
    }

    private Expression sum() {
        Expression result = product();
        while (true) {
            if (accept("+")) {
                result = result.plus(product());
            } else if (accept("-")) {
                result = result.minus(product());
            } else {
                return result;
            }
        }
    }

    private Expression product() {
        Expression result = signed();
        while (true) {
            if (accept("*", ".*", "×", "·")) {
                result = result.times(signed());
            } else if (accept("/", "./")) {
                result = result.over(signed());
            } else {
                return result;
            }
        }
    }

    private Expression signed() {
        if (++depth > DEEPEST) {
            throw error("the formula is nested more than " + DEEPEST + " deep");
        }
        Expression result;
        if (accept("-")) {
            result = Expression.of(Operation.NEGATE, signed());
        } else if (accept("+")) {
            result = signed();
        } else {
            result = atom();
            if (accept("^", ".^", "**")) {
                result = Expression.of(Operation.POW, result, signed());
            }
        }
        depth--;
        return result;
    }

    private Expression atom() {
        if (accept("(")) {
            Expression inner = either();
            close();
            return inner;
        }
        String number = match(NUMBER);
        if (!number.isEmpty()) {
            return Expression.constant(Double.parseDouble(number));
        }
        int start = at;
        String name = match(NAME);
        if (name.isEmpty()) {
            throw error("expected a number, a name or \"(\"");
        }
        if (variables.contains(name)) {
            return Expression.variable(name);
        }
        Double named = numbers.get(name);
        if (named != null) {
            return Expression.constant(named);
        }
        if (name.equals("pi") || name.equals("e")) {
            return Expression.constant(name.equals("e") ? Math.E : Math.PI);
        }
        Operation function = FUNCTIONS.get(name);
        if (function == null) {
            boolean called = accept("(");
            at = start;
            throw error("unknown name \"" + name + "\"; "
                    + (called
                            ? "the functions are " + String.join(", ", FUNCTIONS.keySet())
                            : "here a formula may use "
                                    + String.join(
                                            ", ",
                                            Stream.of(variables, numbers.keySet(), List.of("pi"))
                                                    .flatMap(Collection::stream)
                                                    .toList())));
        }
        return call(name, function);
    }

    private Expression call(String name, Operation function) {
        if (!accept("(")) {
            throw error("expected \"(\" after " + name);
        }
        List<Expression> arguments = new ArrayList<>();
        do {
            arguments.add(either());
        } while (accept(","));
        close();
        if (arguments.size() != function.arity()) {
            throw error(name + " takes " + function.arity() + " arguments, not " + arguments.size());
        }
        return Expression.of(function, arguments.toArray(Expression[]::new));
    }

    private void close() {
        if (!accept(")")) {
            throw error("expected \")\" or an operator");
        }
    }

    private boolean accept(String... spellings) {
        skipSpace();
        for (String spelling : spellings) {
            if (text.startsWith(spelling, at)) {
                at += spelling.length();
                return true;
            }
        }
        return false;
    }

    private String match(Pattern pattern) {
        Matcher matcher = pattern.matcher(text).region(at, text.length());
        if (!matcher.lookingAt()) {
            return "";
        }
        at = matcher.end();
        return matcher.group();
    }

    private void skipSpace() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
    }

    private IllegalArgumentException error(String problem) {
        String place = at >= text.length()
                ? "at its end"
                : "at character " + (at + 1) + " (\"" + text.substring(at, Math.min(text.length(), at + 20)) + "\")";
        return new IllegalArgumentException("in the formula, " + place + ": " + problem + ".");
    }
}
