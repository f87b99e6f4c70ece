package carleman.app.internal.config;

import carleman.numerics.internal.formula.Formula;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The numbers that {@code parameters} names for formulas. */
public final class Parameters {
    private static final String SECTION = "parameters";
    private static final Pattern NAME = Pattern.compile("(?<![\\p{L}\\d_.])[\\p{L}_][\\p{L}\\d_]*");

    private Parameters() {}

    /** Returns the parameters that a text uses, by name and in SI units. */
    static Map<String, Double> in(Configuration config, String text, List<String> variables) {
        Map<String, Double> numbers = new LinkedHashMap<>();
        for (String name : names(config)) {
            ConfigValue setting = config.get(Key.join(SECTION, name));
            if (!NAME.matcher(name).matches() || Formula.isBuiltIn(name) || variables.contains(name)) {
                throw setting.error(
                        "a formula cannot use this name, or already does. Choose another, of letters and digits.");
            }
            if (!Quantity.hasUnit(text) && uses(text, name)) {
                numbers.put(
                        name, setting.blame(() -> Quantity.of(setting.text()).parse(setting.text())));
            }
        }
        return numbers;
    }

    private static Set<String> names(Configuration config) {
        return Documents.map(config.tree().get(SECTION)).keySet();
    }

    /** Returns whether a text, or any in a tree, has a parameter's name. */
    public static boolean uses(@Nullable Object node, String name) {
        return node instanceof String text
                ? NAME.matcher(text).results().anyMatch(match -> match.group().equals(name))
                : Stream.concat(Documents.map(node).values().stream(), Documents.list(node).stream())
                        .anyMatch(child -> uses(child, name));
    }
}
