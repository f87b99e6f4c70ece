package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Quantity;
import carleman.forward.Grid;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.ImageFile;
import carleman.io.internal.NdArray;
import carleman.io.internal.scan.KWaveMask;
import carleman.io.internal.scan.MaskOrder;
import carleman.io.internal.scan.ScanRequest;
import java.util.Arrays;
import java.util.stream.Stream;

/** Reads sensors as k-Wave's sensor.mask has them: a binary mask, the corners of cuboids, or Cartesian points. */
final class MaskSection {
    private MaskSection() {}

    static boolean isPresent(ConfigValue sensors) {
        return Stream.of("mask", "spacing", "points", "order")
                .anyMatch(key -> sensors.get(key).isPresent());
    }

    static ScanRequest.Placement read(ConfigValue sensors) {
        ConfigValue setting = sensors.get("mask");
        NdArray array;
        boolean isFromMatlab;
        try (ArrayFile file = setting.open()) {
            NdArray stored = setting.array(file, Quantity.LENGTH);
            array = file.format().equals(ImageFile.FORMAT) ? stored.transposed() : stored;
            isFromMatlab = MaskOrder.isFromMatlab(file);
        }
        int rows = array.rank() == 0 ? 0 : array.shape()[0];
        ConfigValue order = sensors.get("order");
        if (KWaveMask.isBinary(array)) {
            double[] spacing = spacing(sensors, array.rank());
            return ordered(setting.blame(() -> KWaveMask.ofBinary(array, spacing)), order, isFromMatlab);
        }
        if (order.isPresent()) {
            throw order.error("only a mask of zeros and ones has an order to choose. Remove this key.");
        }
        if (KWaveMask.isCorners(array)) {
            Grid grid = KWaveMask.grid(Sections.counts(sensors.get("points"), rows / 2, 2), spacing(sensors, rows / 2));
            KWaveMask mask = setting.blame(() -> KWaveMask.ofCorners(grid, array));
            return ScanRequest.Placement.at(mask.positions(), mask.cuboids());
        }
        if (array.rank() == 2 && rows <= 3) {
            return ScanRequest.Placement.at(array.transposed().rows(), 0);
        }
        throw setting.error(
                "this array of shape " + NdArray.describe(array.shape())
                        + " is none of k-Wave's masks: zeros and ones [x, y] or [x, y, z], corners [4 or 6, cuboid], or points [2 or 3, sensor].");
    }

    private static ScanRequest.Placement ordered(KWaveMask mask, ConfigValue setting, boolean isFromMatlab) {
        String order = setting.word("auto", "fortran", "c");
        if (order.equals("fortran")) {
            return ScanRequest.Placement.at(mask.positions(), 0);
        }
        KWaveMask inC = mask.inCOrder();
        // On a line along an axis the two orders are the same.
        return order.equals("c") || Arrays.equals(mask.indices(), inC.indices())
                ? ScanRequest.Placement.at(inC.positions(), 0)
                : ScanRequest.Placement.inEither(new MaskOrder(mask.positions(), inC.positions(), isFromMatlab));
    }

    private static double[] spacing(ConfigValue sensors, int dimension) {
        return sensors.get("spacing").perAxis(dimension).stream()
                .mapToDouble(item -> item.positive(Quantity.LENGTH))
                .toArray();
    }
}
