package carleman.io.internal;

import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Reads the unit of a trace's samples from its heading. */
final class SampleUnit {
    private static final Pattern UNIT = Pattern.compile("(?<!\\p{L})([mkMuµμn])?(?:V|Pa|(?i:volts?))(?!\\p{L})");
    private static final Map<String, Double> PREFIXES =
            Map.of("", 1.0, "m", 1e-3, "k", 1e3, "M", 1e6, "u", 1e-6, "µ", 1e-6, "μ", 1e-6, "n", 1e-9);

    private SampleUnit() {}

    /** Returns the size of the unit in volts or in pascals, if the heading names one. */
    static OptionalDouble of(String heading) {
        return UNIT.matcher(heading)
                .results()
                .mapToDouble(unit -> PREFIXES.getOrDefault(Objects.requireNonNullElse(unit.group(1), ""), 1.0))
                .reduce((earlier, later) -> later);
    }
}
