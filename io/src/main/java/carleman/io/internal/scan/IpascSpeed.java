package carleman.io.internal.scan;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Property;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.NdArray;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The sound speed of an {@link Ipasc} file: one number, or a map [x, y, z]. The standard does not say where a map lies,
 * so it is taken to fill the field of view.
 */
public final class IpascSpeed {
    private IpascSpeed() {}

    /** Returns the speed in the plane of the image, and warns if it cannot be used as stated. */
    public static Optional<Property> of(ArrayFile file, Ipasc ipasc, Plane plane, Consumer<String> warnings) {
        return Ipasc.values(file, "speed_of_sound")
                .filter(array -> array.rank() > 0 || array.values()[0] > 0)
                .flatMap(array -> of(ipasc.isReversed() ? array.transposed() : array, ipasc, plane, warnings));
    }

    private static Optional<Property> of(NdArray speeds, Ipasc ipasc, Plane plane, Consumer<String> warnings) {
        DoubleSummaryStatistics range = Arrays.stream(speeds.values()).summaryStatistics();
        boolean valid = range.getMin() > 0 && Double.isFinite(range.getMax());
        if (valid && range.getMin() == range.getMax()) {
            return Optional.of(Property.uniform(range.getMin()));
        }
        if (valid && speeds.rank() == 1) {
            warnings.accept(String.format(
                    Locale.ROOT,
                    "The IPASC file lists sound speeds from %.5g to %.5g m/s. Where none is stated, their mean is used.",
                    range.getMin(),
                    range.getMax()));
            return Optional.of(Property.uniform(range.getAverage()));
        }
        Optional<Property> map = ipasc.domain(speeds.rank() == 3 ? List.of(0, 1, 2) : plane.axes())
                .filter(view -> valid && view.dimension() == speeds.rank())
                .map(view -> plane.slice(Image.of(Grid.of(view, speeds.shape()), speeds.values())))
                .map(image -> Property.varying(image, image.grid().box()));
        if (map.isEmpty()) {
            warnings.accept(
                    "The IPASC file's speed_of_sound, of shape " + NdArray.describe(speeds.shape())
                            + ", is no map of positive speeds that fills its field of view, and was not used. Give the map as the medium's.");
        }
        return map;
    }
}
