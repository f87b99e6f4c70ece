package carleman.app.internal.experiment;

import carleman.io.internal.scan.Instrument;
import carleman.io.internal.scan.MaskOrder;
import carleman.io.internal.verasonics.Verasonics;
import java.util.List;
import java.util.Map;

/** Adds the key to each warning of a format that ends by asking for a setting. The formats know no keys. */
public final class FileWarnings {
    private static final Map<String, String> KEYS = Map.of(
            Verasonics.NAME_ENTRIES, "data.receive",
            MaskOrder.STATE_ORDER, "data.sensors.order",
            Instrument.Light.GIVE_ENERGIES, "data.energies");

    private FileWarnings() {}

    public static List<String> withKeys(List<String> warnings) {
        return warnings.stream()
                .map(warning -> KEYS.entrySet().stream()
                        .filter(request -> warning.endsWith(request.getKey() + "."))
                        .map(request -> warning.substring(0, warning.length() - 1) + ", in " + request.getValue() + ".")
                        .findFirst()
                        .orElse(warning))
                .toList();
    }
}
