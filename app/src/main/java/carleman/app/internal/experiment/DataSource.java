package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.scan.ScanFormat;
import carleman.io.internal.scan.ScanFormats;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The keys under {@code data} that name a scan, each with its format. Both {@code run} and {@code inspect} use this
 * table.
 */
public enum DataSource {
    DIRICHLET(ScanFormats.CAUCHY),
    PRESSURE(ScanFormats.TRACES),
    IPASC(ScanFormats.IPASC),
    KWAVE(ScanFormats.KWAVE),
    ITHERA(ScanFormats.ITHERA),
    VERASONICS(ScanFormats.VERASONICS);

    @SuppressWarnings("ImmutableEnumChecker") // Formats have no state.
    private final ScanFormat format;

    DataSource(ScanFormat format) {
        this.format = format;
    }

    /** Returns the key that takes a file, if its format is known. */
    public static Optional<DataSource> of(ArrayFile file) {
        return ScanFormats.of(file)
                .flatMap(found -> Arrays.stream(values())
                        .filter(source -> source.format.equals(found))
                        .findFirst());
    }

    /** Returns the only source that a configuration names, or throws. */
    static DataSource in(ConfigValue data) {
        List<DataSource> given = given(data);
        if (given.size() != 1) {
            throw data.error(
                    "give exactly one of dirichlet, pressure, ipasc, kwave, ithera and verasonics. `carleman inspect FILE` suggests which.");
        }
        return given.get(0);
    }

    ScanFormat format() {
        return format;
    }

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Returns the sources whose keys are present. */
    static List<DataSource> given(ConfigValue data) {
        return Arrays.stream(values())
                .filter(source -> data.get(source.key()).isPresent())
                .toList();
    }
}
