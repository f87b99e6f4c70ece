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
 * so it is taken to fill the field of view, unless PACFISH's adapter for k-Wave wrote it.
 */
public final class IpascSpeed {
    private IpascSpeed() {}

    /** Returns the speed in the plane of the image, and warns if it cannot be used as stated. */
    public static Optional<Property> of(ArrayFile file, Ipasc ipasc, Plane plane, Consumer<String> warnings) {
        return Ipasc.values(file, "speed_of_sound")
                .filter(array -> array.rank() > 0 || array.values()[0] > 0)
                .flatMap(array ->
                        of(file, isReversed(file, ipasc) ? array.transposed() : array, ipasc, plane, warnings));
    }

    /**
     * Returns the map with its axes as they are stored, if the file may mean that too. Whoever permuted the traces in
     * MATLAB may have permuted the map as well, although the k-Wave adapter does not.
     */
    static Optional<Property> alternative(ArrayFile file, Ipasc ipasc, Plane plane) {
        if (ipasc.isReversed() || !isReversed(file, ipasc) || kWaveSpacing(file).isPresent()) {
            return Optional.empty();
        }
        return Ipasc.values(file, "speed_of_sound")
                .filter(array ->
                        !Arrays.equals(array.values(), array.transposed().values()))
                .flatMap(array -> of(file, array, ipasc, plane, repeated -> {}));
    }

    /**
     * MATLAB reverses the axes of whatever it writes to HDF5, even if the traces were permuted to make up for that. Its
     * files are recognised by their single numbers, which have two axes.
     */
    private static boolean isReversed(ArrayFile file, Ipasc ipasc) {
        return file.isWorkspace()
                ? ipasc.isReversed() && kWaveSpacing(file).isEmpty()
                : ipasc.isReversed()
                        || file.find("ad_sampling_rate")
                                .filter(rate -> rate.shape().length == 2)
                                .isPresent();
    }

    /** Returns dx and dy of a 2-D k-Wave run. The adapter states them as the size of each detector, [dx, 0, dy]. */
    private static Optional<double[]> kWaveSpacing(ArrayFile file) {
        return file.find("detector_geometry")
                .filter(array -> array.shape().length == 2 && array.size() == 3)
                .map(array -> array.read().values())
                .filter(size -> size[0] > 0 && size[1] == 0 && size[2] > 0)
                .map(size -> new double[] {size[0], size[2]});
    }

    /** Returns k-Wave's grid, if that holds all detectors, and otherwise the grid that fills the field of view. */
    private static Optional<Grid> grid(ArrayFile file, Ipasc ipasc, Plane plane, int[] shape) {
        return kWaveSpacing(file)
                .filter(any -> shape.length == 2 && plane.axes().equals(List.of(0, 2)))
                .map(spacing -> KWaveMask.grid(shape, spacing))
                .filter(grid -> Arrays.stream(ipasc.positions())
                        .allMatch(at -> Math.abs(at[0]) <= -grid.box().axis(0).low()
                                && Math.abs(at[2]) <= -grid.box().axis(1).low()))
                .or(() -> ipasc.domain(shape.length == 3 ? List.of(0, 1, 2) : plane.axes())
                        .filter(view -> view.dimension() == shape.length)
                        .map(view -> Grid.of(view, shape)));
    }

    private static Optional<Property> of(
            ArrayFile file, NdArray speeds, Ipasc ipasc, Plane plane, Consumer<String> warnings) {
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
        Optional<Property> map = grid(file, ipasc, plane, speeds.shape())
                .filter(any -> valid)
                .map(grid -> plane.slice(Image.of(grid, speeds.values())))
                .map(image -> Property.varying(image, image.grid().box()));
        if (map.isEmpty()) {
            warnings.accept(
                    "The IPASC file's speed_of_sound, of shape " + NdArray.describe(speeds.shape())
                            + ", is no map of positive speeds that fills its field of view, and was not used. Give the map as the medium's.");
        }
        return map;
    }
}
