package carleman.app.internal.inspect;

import carleman.forward.Box;
import carleman.io.internal.StoredArray;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A configuration to start from, line by line, with comments on what the user has to supply or check. */
final class Draft {
    static final String FILL = "FILL IN";

    private final List<String> lines = new ArrayList<>();

    void add(String line) {
        lines.add(line);
    }

    String text() {
        return String.join("\n", lines) + "\n";
    }

    void start() {
        comment("");
        comment("A configuration to start from:");
    }

    void domain(Box box) {
        lines.add("domain:");
        for (int a = 0; a < box.dimension(); a++) {
            lines.add("  " + "xyz".charAt(a) + ": [" + shown(1e3 * box.axis(a).low()) + " mm, "
                    + shown(1e3 * box.axis(a).high()) + " mm]");
        }
    }

    void openDomain() {
        lines.add("domain:");
        lines.add("  x:                        # " + FILL + ", such as [-10 mm, 10 mm]");
        lines.add("  y:                        # " + FILL);
    }

    void speed(double speed) {
        lines.add("medium:");
        lines.add("  sound_speed: "
                + (speed > 0 ? shown(speed) : "             # " + FILL + ", such as 1500 m/s, or auto"));
    }

    void doubts() {
        lines.add("  start_time: 0             # check: the file does not say when the first sample was taken");
        lines.add("  propagation: cylindrical  # check: spherical for a real scanner, or for a 3-D simulation");
    }

    static String reference(StoredArray array) {
        return array.name().isEmpty()
                ? quoted(array.file())
                : "{file: " + quoted(array.file()) + ", name: " + quoted(array.name()) + "}";
    }

    static String quoted(Object text) {
        return "'"
                + (text instanceof Path path ? path.toAbsolutePath().normalize() : text)
                        .toString()
                        .replace("'", "''") + "'";
    }

    static String shown(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value)
                        .round(new MathContext(7))
                        .stripTrailingZeros()
                        .toPlainString()
                : Double.toString(value);
    }

    void comment(String text) {
        lines.add(("# " + text.replaceAll("[\\p{Cntrl}\\u0080-\\u009F\\u2028\\u2029]", " ")).stripTrailing());
    }
}
