package carleman.app.internal.config;

import carleman.numerics.internal.formula.Formula;
import carleman.numerics.internal.formula.Typography;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A kind of number, and the units in which it may be written. A bare number is in SI units, or any consistent ones. */
public enum Quantity {
    NUMBER("a plain number", "% 1e-2"),
    LENGTH("a length", "m 1 cm 1e-2 mm 1e-3 um 1e-6 nm 1e-9 km 1e3"),
    TIME("a time", "s 1 ms 1e-3 us 1e-6 ns 1e-9 ps 1e-12"),
    FREQUENCY("a frequency", "Hz 1 kHz 1e3 MHz 1e6 GHz 1e9 kS/s 1e3 MS/s 1e6"),
    SPEED("a speed", "m/s 1 km/s 1e3 cm/s 1e-2 mm/s 1e-3 mm/us 1e3 um/ns 1e3 m/ms 1e3 cm/us 1e4"),
    DENSITY("a density", "kg/m3 1 g/cm3 1e3 g/mL 1e3 g/ml 1e3 kg/L 1e3"),
    PRESSURE("a pressure", "Pa 1 kPa 1e3 MPa 1e6 GPa 1e9 % 1e-2"),
    ENERGY("an energy", "J 1 mJ 1e-3 uJ 1e-6 nJ 1e-9"),
    ANGLE("an angle", "rad 1 mrad 1e-3 deg 0.017453292519943295769 ° 0.017453292519943295769"),
    LEVEL("a level", "dB 1");

    private static final Pattern FORM = Pattern.compile(
            "([-+]?(?:\\d{1,400}(?:[.,]\\d{0,400})?|\\.\\d{1,400})(?:[eE][-+]?\\d{1,4})?) *([\\p{L}°%][\\p{L} /]*(?:(?<=/c?m)(?:\\^?3|³))?)?");

    private final String description;
    private final String table;

    Quantity(String description, String table) {
        this.description = description;
        this.table = table;
    }

    /** Returns whether a text is a number followed by a word. */
    public static boolean hasUnit(String text) {
        Matcher form = FORM.matcher(Typography.plain(text));
        return form.matches() && form.group(2) != null;
    }

    /** Returns the finite value of a number with an optional unit, or of a formula without variables, such as pi/2. */
    public double parse(String text) {
        return parse(text, Map.of());
    }

    /** Returns the kind to which the unit of a text belongs, which without one is a plain number. */
    public static Quantity of(String text) {
        String unit = unit(text);
        return Arrays.stream(values())
                .filter(kind -> kind.units().containsKey(unit))
                .findFirst()
                .orElse(NUMBER);
    }

    /** Returns the unit of a text as the tables spell it, or nothing. */
    public static String unit(String text) {
        Matcher form = FORM.matcher(Typography.plain(text));
        return form.matches() ? spelt(Objects.requireNonNullElse(form.group(2), "")) : "";
    }

    private static String spelt(String written) {
        return written.replace(" ", "")
                .replace("^", "")
                .replace('³', '3')
                .replace('\u00B5', 'u')
                .replace('\u03BC', 'u');
    }

    /** Parses a value whose formula may use named numbers. */
    double parse(String text, Map<String, Double> numbers) {
        String plain = Typography.plain(text);
        Matcher form = FORM.matcher(plain);
        double value = form.matches()
                ? scaled(form.group(1), Objects.requireNonNullElse(form.group(2), ""))
                : constant(plain, numbers);
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException("\"" + shortened(plain) + "\" is not a finite number.");
        }
        return value;
    }

    private double scaled(String number, String written) {
        if (number.matches("[-+]?[1-9]\\d{0,2},\\d{3}")) {
            throw new IllegalArgumentException("in " + number
                    + " the comma may mark decimals or thousands. Use a decimal point, and no other mark.");
        }
        BigDecimal value = new BigDecimal(number.replace(',', '.'));
        String unit = spelt(written);
        if (unit.isEmpty()) {
            return value.doubleValue();
        }
        BigDecimal factor = units().get(unit);
        if (factor == null) {
            String kind = Arrays.stream(values())
                    .filter(other -> other.units().containsKey(unit))
                    .map(other -> " belongs to " + other.description)
                    .findFirst()
                    .orElse(" is unknown");
            throw new IllegalArgumentException("the unit \"" + shortened(written) + "\"" + kind + ". This is "
                    + description + "; use " + String.join(", ", units().keySet()) + " or no unit.");
        }
        return value.multiply(factor).doubleValue();
    }

    private double constant(String text, Map<String, Double> numbers) {
        try {
            return Formula.parse(text, List.of(), numbers).constant().orElseThrow();
        } catch (IllegalArgumentException notAFormula) {
            throw new IllegalArgumentException("\"" + shortened(text) + "\" is not " + description + ". Write a number"
                    + (this == NUMBER
                            ? "."
                            : ", with one of the units " + String.join(", ", units().keySet()) + " or none."));
        }
    }

    private Map<String, BigDecimal> units() {
        String[] words = table.split(" ", -1);
        Map<String, BigDecimal> units = new LinkedHashMap<>();
        for (int i = 0; i < words.length; i += 2) {
            units.put(words[i], new BigDecimal(words[i + 1]));
        }
        return units;
    }

    private static String shortened(String text) {
        return text.length() > 60 ? text.substring(0, 60) + "…" : text;
    }
}
