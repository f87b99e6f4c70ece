package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Quantity;
import carleman.imaging.spectra.Spectrum;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.NdArray;
import carleman.io.internal.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the table of spectra, whose first column is the wavelength in nanometres, and the components that it names. */
final class SpectraSection {
    /** The names that a component may have. They are restricted because they become part of file names. */
    private static final Pattern NAME = Pattern.compile("[A-Za-z]\\w{0,39}");

    private SpectraSection() {}

    /** Returns the spectrum of each component, in their order. */
    static Map<String, Spectrum> read(ConfigValue unmix) {
        ConfigValue spectra = unmix.get("spectra");
        ConfigValue components = unmix.get("components");
        Table table = table(spectra);
        double[] wavelengths = Arrays.stream(table.values(0))
                .map(nanometres -> nanometres / 1e9)
                .toArray();
        Map<String, Spectrum> read = new LinkedHashMap<>();
        columns(components, table).forEach((name, heading) -> {
            if (!NAME.matcher(name).matches() || read.keySet().stream().anyMatch(name::equalsIgnoreCase)) {
                throw components.error("\"" + name
                        + "\" cannot name a component. Give each a name of its own, of letters and digits, as in {hbo2: \""
                        + heading + "\"}.");
            }
            int column = components.blame(() -> table.place(heading));
            if (column == 0) {
                throw components.error("\"" + heading + "\" is the heading of the wavelengths. Name a later column.");
            }
            read.put(name, spectra.blame(() -> Spectrum.of(wavelengths, table.values(column))));
        });
        return read;
    }

    /**
     * Returns the column heading of each component. A component without a name of its own is named after its heading.
     */
    private static Map<String, String> columns(ConfigValue components, Table table) {
        Map<String, String> columns = new LinkedHashMap<>();
        if (components.isPresent() && !components.isList()) {
            components
                    .names()
                    .forEach(name -> columns.put(name, components.get(name).text()));
        } else {
            (components.isPresent()
                            ? components.items().stream().map(ConfigValue::text)
                            : table.names().stream().skip(1))
                    .forEach(heading -> {
                        String name = heading.toLowerCase(Locale.ROOT).replaceAll("[\\s(\\[].*", "");
                        if (columns.put(name, heading) != null) {
                            throw components.error("two columns would both be named " + name
                                    + ". Give each a name of its own, as in {hbo2: HbO2}.");
                        }
                    });
        }
        return columns;
    }

    /** Columns without headings are headed by their numbers, from 0. */
    private static Table table(ConfigValue spectra) {
        Table table = spectra.isList() ? inline(spectra) : stored(spectra);
        if (table.names().size() < 2) {
            throw spectra.error(
                    "a table of spectra has the wavelengths in nanometres, and then a column for each substance.");
        }
        return table.isHeaded()
                ? table
                : new Table(
                        table.file(),
                        IntStream.range(0, table.names().size())
                                .mapToObj(Integer::toString)
                                .toList(),
                        table.labels(),
                        table.values(),
                        table.doubt());
    }

    private static Table stored(ConfigValue spectra) {
        try (ArrayFile file = spectra.open()) {
            return file.table().orElseGet(() -> {
                NdArray array = spectra.array(file, Quantity.NUMBER);
                return Table.of(
                        file.path(), Collections.nCopies(array.rank() == 2 ? array.shape()[1] : 1, ""), array.values());
            });
        }
    }

    private static Table inline(ConfigValue spectra) {
        List<ConfigValue> rows = spectra.items();
        List<String> names = rows.stream()
                .limit(1)
                .flatMap(row -> row.items().stream())
                .map(ConfigValue::text)
                .toList();
        if (rows.size() < 2 || names.isEmpty() || names.get(0).matches("[\\d.]+")) {
            throw spectra.error(
                    "write a row of headings and then rows of numbers, as in [[nm, a, b], [700, 1, 4], [900, 3, 2]].");
        }
        return Table.of(
                Path.of("the table"),
                names,
                rows.stream()
                        .skip(1)
                        .flatMapToDouble(row -> Arrays.stream(row.numbers(Quantity.NUMBER, names.size())))
                        .toArray());
    }
}
