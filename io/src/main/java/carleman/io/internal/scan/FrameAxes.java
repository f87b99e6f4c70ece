package carleman.io.internal.scan;

import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A stored array with a role for each axis, read one frame at a time.
 * @param roles "frame" or "wavelength" for the axes that count frames, the last fastest
 */
record FrameAxes(StoredArray array, List<String> roles) {
    static final String WAVELENGTH = "wavelength";
    private static final int MOST_FRAMES = 1_000_000;

    /**
     * Gives the axes the roles that the user named. Axes of extent 1 may be left out.
     *
     * @param core the roles of one frame's axes
     */
    static FrameAxes named(StoredArray array, List<String> given, List<String> core) {
        List<String> roles = given.size() == array.shape().length ? given : spread(array, given);
        if (roles.isEmpty()
                || roles.indexOf(WAVELENGTH) != roles.lastIndexOf(WAVELENGTH)
                || !roles.stream()
                        .filter(role -> !countsFrames(role))
                        .sorted()
                        .toList()
                        .equals(core.stream().sorted().toList())) {
            throw ScanPart.AXES.refuse(array.label() + " has the shape " + NdArray.describe(array.shape())
                    + ". Name each of its " + array.shape().length + " axes: " + String.join(", ", core)
                    + " in its order, and frame for the rest, of which one may be wavelength.");
        }
        return new FrameAxes(array, roles);
    }

    /** Gives the roles to the axes longer than 1. The result is empty if there are not as many. */
    private static List<String> spread(StoredArray array, List<String> roles) {
        if (array.longAxes().length != roles.size()) {
            return List.of();
        }
        Iterator<String> next = roles.iterator();
        return Arrays.stream(array.shape())
                .mapToObj(extent -> extent == 1 ? "frame" : next.next())
                .toList();
    }

    private static boolean countsFrames(String role) {
        return role.equals("frame") || role.equals(WAVELENGTH);
    }

    FrameOrder order() {
        int[] counting = axes(FrameAxes::countsFrames);
        double count =
                Arrays.stream(counting).mapToDouble(axis -> array.shape()[axis]).reduce(1, (a, b) -> a * b);
        if (count > MOST_FRAMES) {
            throw ScanPart.FILE.refuse(
                    array.label() + " has the shape " + NdArray.describe(array.shape()) + ", which makes more than "
                            + MOST_FRAMES + " frames. Check its axes, or split the file.",
                    ScanPart.AXES);
        }
        return new FrameOrder(
                Arrays.stream(counting).mapToObj(axis -> array.shape()[axis]).toList(),
                roles.stream().filter(FrameAxes::countsFrames).toList().indexOf(WAVELENGTH));
    }

    /** Returns the extent of the first axis with a role. */
    int extent(String role) {
        return array.shape()[roles.indexOf(role)];
    }

    /** Reads a frame, with its axes in the order of these roles. */
    NdArray read(int frame, String... order) {
        int[] counting = axes(FrameAxes::countsFrames);
        int[] indices = Tensors.indices(
                frame, Arrays.stream(counting).map(axis -> array.shape()[axis]).toArray());
        int[] offset = new int[roles.size()];
        int[] extent = array.shape().clone();
        for (int i = 0; i < counting.length; i++) {
            offset[counting[i]] = indices[i];
            extent[counting[i]] = 1;
        }
        int[] core = Arrays.stream(order)
                .flatMapToInt(role -> Arrays.stream(axes(role::equals)))
                .toArray();
        double[] values = array.read(offset, extent)
                .permuted(IntStream.concat(Arrays.stream(counting), Arrays.stream(core))
                        .toArray())
                .values();
        return new NdArray(Arrays.stream(core).map(axis -> extent[axis]).toArray(), values);
    }

    private int[] axes(Predicate<String> role) {
        return IntStream.range(0, roles.size())
                .filter(axis -> role.test(roles.get(axis)))
                .toArray();
    }

    /** Returns the array with only this many samples, from the first on. */
    FrameAxes cropped(int first, int count) {
        int time = roles.indexOf("time");
        int[] shape = array.shape().clone();
        shape[time] = count;
        return new FrameAxes(
                new StoredArray(array.file(), array.name(), shape, array.type(), (offset, extent) -> {
                    int[] shifted = offset.clone();
                    shifted[time] += first;
                    return array.read(shifted, extent);
                }),
                roles);
    }
}
