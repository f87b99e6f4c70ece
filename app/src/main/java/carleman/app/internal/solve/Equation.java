package carleman.app.internal.solve;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.numerics.internal.formula.Formula;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * The formulas of an elliptic system: its unknowns, A, F, and a solution if the problem is to be manufactured from one.
 */
final class Equation {
    static final List<String> PLANE = List.of("x", "y");

    private final List<String> unknowns;
    private final List<Formula> terms;
    private final List<Formula> matrix;
    private final List<Formula> exact;

    Equation(Configuration config) {
        if (config.get("domain.z").isPresent()) {
            throw config.error("domain.z", "`carleman solve` handles 2-D problems only. Remove this key.");
        }
        config.requireCommand("s");
        if (config.get("exact").isPresent() == config.get("boundary").isPresent()) {
            throw config.error("boundary", "give exactly one of boundary and exact.");
        }
        ConfigValue section = config.get("equation");
        unknowns = unknowns(section, config.get("exact"));
        List<String> variables = Stream.concat(
                        PLANE.stream(), unknowns.stream().flatMap(u -> Stream.of(u, u + "x", u + "y")))
                .toList();
        if (variables.stream().distinct().count() < variables.size()
                || !variables.stream().allMatch(name -> name.matches("\\p{L}[\\p{L}\\d_]*"))) {
            throw section.get("unknowns")
                    .error(
                            "each needs a name of letters and digits that differs from x, y and the others' derivatives.");
        }
        terms = section.get("F").isPresent()
                ? formulas(section.get("F"), variables)
                : Collections.nCopies(unknowns.size(), Formula.parse("0", PLANE));
        exact = config.get("exact").isPresent() ? formulas(config.get("exact"), PLANE) : List.of();
        matrix = section.get("A").isPresent()
                ? section.get("A").items(2).stream()
                        .flatMap(row -> row.items(2).stream())
                        .map(entry -> entry.formula(PLANE))
                        .toList()
                : Stream.of("1", "0", "0", "1")
                        .map(entry -> Formula.parse(entry, PLANE))
                        .toList();
    }

    private static List<String> unknowns(ConfigValue section, ConfigValue exact) {
        if (section.get("unknowns").isPresent()) {
            return section.get("unknowns").items().stream()
                    .map(ConfigValue::text)
                    .toList();
        }
        int count = section.get("F")
                .optional()
                .or(exact::optional)
                .map(setting -> setting.items().size())
                .orElse(1);
        if (count < 1 || count > 3) {
            throw section.get("unknowns").error("name the unknowns of this system of " + count + " equations.");
        }
        return List.of("u", "v", "w").subList(0, count);
    }

    private List<Formula> formulas(ConfigValue setting, List<String> variables) {
        return setting.items(unknowns.size()).stream()
                .map(item -> item.formula(variables))
                .toList();
    }

    /** Returns one component of A∇u. */
    Formula flux(Formula u, int axis) {
        return matrix.get(2 * axis)
                .times(u.derivative("x"))
                .plus(matrix.get(2 * axis + 1).times(u.derivative("y")));
    }

    List<String> unknowns() {
        return unknowns;
    }

    /** Returns F for each unknown. */
    List<Formula> terms() {
        return terms;
    }

    /** Returns A's four entries, by rows. */
    List<Formula> matrix() {
        return matrix;
    }

    /** Returns the solution for each unknown, or nothing. */
    List<Formula> exact() {
        return exact;
    }
}
