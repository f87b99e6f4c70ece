package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Quantity;
import carleman.forward.Grid;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.ImageFile;
import carleman.io.internal.NdArray;
import carleman.io.internal.scan.KWaveMask;
import carleman.io.internal.scan.ScanRequest;
import java.util.stream.Stream;

/** Reads sensors as k-Wave's sensor.mask has them: a binary mask, the corners of cuboids, or Cartesian points. */
final class MaskSection {
    private MaskSection() {}

    static boolean isPresent(ConfigValue sensors) {
        return Stream.of("mask", "spacing", "points")
                .anyMatch(key -> sensors.get(key).isPresent());
    }

    static ScanRequest.Placement read(ConfigValue sensors) {
        ConfigValue setting = sensors.get("mask");
        NdArray array;
        try (ArrayFile file = setting.open()) {
            NdArray stored = setting.array(file, Quantity.LENGTH);
            array = file.format().equals(ImageFile.FORMAT) ? stored.transposed() : stored;
        }
        int rows = array.rank() == 0 ? 0 : array.shape()[0];
        KWaveMask mask;
        if (KWaveMask.isBinary(array)) {
            double[] spacing = spacing(sensors, array.rank());
            mask = setting.blame(() -> KWaveMask.ofBinary(array, spacing));
        } else if (KWaveMask.isCorners(array)) {
            Grid grid = KWaveMask.grid(Sections.counts(sensors.get("points"), rows / 2, 2), spacing(sensors, rows / 2));
            mask = setting.blame(() -> KWaveMask.ofCorners(grid, array));
        } else if (array.rank() == 2 && rows <= 3) {
            return ScanRequest.Placement.at(array.transposed().rows(), 0);
        } else {
            throw setting.error(
                    "this array of shape " + NdArray.describe(array.shape())
                            + " is none of k-Wave's masks: zeros and ones [x, y] or [x, y, z], corners [4 or 6, cuboid], or points [2 or 3, sensor].");
        }
        return ScanRequest.Placement.at(mask.positions(), mask.cuboids());
    }

    private static double[] spacing(ConfigValue sensors, int dimension) {
        return sensors.get("spacing").perAxis(dimension).stream()
                .mapToDouble(item -> item.positive(Quantity.LENGTH))
                .toArray();
    }
}
