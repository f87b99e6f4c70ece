package carleman.app.internal.inspect;

import carleman.forward.Box;
import carleman.io.internal.StoredArray;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A configuration to start from, line by line, with comments on what the user has to supply or check. */
final class ConfigDraft {
    static final String FILL = "FILL IN";

    private final List<String> lines = new ArrayList<>();

    void add(String line) {
        lines.add(line);
    }

    String text() {
        return String.join("\n", lines) + "\n";
    }

    boolean hasKeys() {
        return lines.stream().anyMatch(line -> !line.startsWith("#"));
    }

    /** Returns the last line of a draft that has only comments. It says why there is no configuration. */
    String lastComment() {
        return lines.get(lines.size() - 1).substring(1).strip();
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

    /** @param focuses whether autofocus can find an unknown speed from these data */
    void speed(double speed, boolean focuses) {
        lines.add("medium:");
        lines.add("  sound_speed: "
                + (speed > 0
                        ? shown(speed)
                        : focuses
                                ? "auto         # or the speed, if you know it"
                                : "             # " + FILL + ", such as 1500 m/s, or auto"));
    }

    void unknownStartTime() {
        startTime(0, "the file does not say how long after the pulse the first sample was taken");
    }

    void startTime(double seconds, String remark) {
        lines.add("  start_time: "
                + String.format(Locale.ROOT, "%-13s", seconds == 0 ? "0" : shown(1e6 * seconds) + " us")
                + " # check: " + remark);
    }

    void propagation(boolean spherical) {
        lines.add("  propagation: " + (spherical ? "spherical  " : "cylindrical")
                + "  # check: spherical for a real scanner, or for a 3-D simulation");
    }

    /** Adds the usual settings for a linear array. Unmixing needs an image that is linear in the data. */
    void probe(boolean isSpectral) {
        comment("The next lines suit a linear array. Remove them to get p itself, from a slower least-squares fit.");
        lines.add("method: backprojection");
        lines.add("backprojection:");
        lines.add("  variant: " + (isSpectral ? "filtered" : "delay-multiply-and-sum"));
        lines.add("  envelope: true");
        if (!isSpectral) {
            lines.add("  coherence: true           # darkens clutter, and also faint or wide objects");
        }
        lines.add("picture:");
        lines.add("  decibels: 30 dB           # the range that is shown below the peak");
        lines.add("  colour_map: hot");
    }

    void unmixing(int wavelengths) {
        if (wavelengths > 1) {
            comment("unmix: {spectra: YOUR_TABLE.csv, components: {hbo2: HbO2, hb: Hb}}");
        }
    }

    static String nanometres(double[] wavelengths) {
        return Arrays.stream(wavelengths)
                .mapToObj(wavelength -> shown(1e9 * wavelength) + " nm")
                .collect(Collectors.joining(", "));
    }

    static String reference(StoredArray array) {
        return array.name().isEmpty() ? quoted(array.file()) : reference(array, "");
    }

    /** Writes an array as a map, with a further entry unless that is empty. */
    static String reference(StoredArray array, String more) {
        return Stream.of(
                        "file: " + quoted(array.file()),
                        array.name().isEmpty() ? "" : "name: " + quoted(array.name()),
                        more)
                .filter(entry -> !entry.isEmpty())
                .collect(Collectors.joining(", ", "{", "}"));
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
