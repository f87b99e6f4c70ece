package carleman.io.internal.scan;

import carleman.io.internal.NdArray;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * How the frames of a scan are counted: over all axes that count them, the last fastest. One of those may count
 * wavelengths. The frames that differ in nothing else are a sweep.
 *
 * @param extents those of the axes that count frames
 * @param spectral which of them counts the wavelengths, or −1
 */
public record FrameOrder(List<Integer> extents, int spectral) {
    /** Returns the order of one sweep. */
    public static FrameOrder ofWavelengths(int count) {
        return new FrameOrder(List.of(count), 0);
    }

    public int frames() {
        return extents.stream().reduce(1, Math::multiplyExact);
    }

    public int wavelengths() {
        return spectral < 0 ? 1 : extents.get(spectral);
    }

    private int stride() {
        return extents.stream().skip(spectral + 1L).reduce(1, Math::multiplyExact);
    }

    /** Returns the number of a frame's wavelength. */
    public int wavelength(int frame) {
        return frame / stride() % wavelengths();
    }

    /** Returns the number of a frame's sweep. */
    public int sweep(int frame) {
        return frame / stride() / wavelengths() * stride() + frame % stride();
    }

    /**
     * Returns this order with a wavelength axis of the given extent. It is the existing one, or else the only axis of
     * that extent.
     */
    public Optional<FrameOrder> withWavelengths(int count) {
        if (spectral >= 0 || count == 1) {
            return Optional.of(this).filter(order -> wavelengths() == count);
        }
        int axis = extents.indexOf(count);
        return axis >= 0 && axis == extents.lastIndexOf(count)
                ? Optional.of(new FrameOrder(extents, axis))
                : Optional.empty();
    }

    /** Returns the time of each frame, given one for each sweep or for each frame. */
    public Optional<double[]> timestamps(NdArray array) {
        double[] values = array.values();
        if (values.length == frames() / wavelengths()) {
            return Optional.of(IntStream.range(0, frames())
                    .mapToDouble(frame -> values[sweep(frame)])
                    .toArray());
        }
        return perFrame(array).filter(any -> values.length == frames());
    }

    /** Returns a value for each frame, given one for all, for each wavelength, for each sweep or for each frame. */
    public Optional<double[]> perFrame(NdArray array) {
        int[] own = extents.stream()
                .mapToInt(Integer::intValue)
                .filter(extent -> extent > 1)
                .toArray();
        NdArray given = array.squeezed();
        boolean reversed = !Arrays.equals(given.shape(), own)
                && Arrays.equals(given.transposed().shape(), own);
        double[] values = (reversed ? given.transposed() : given).values();
        IntUnaryOperator place;
        if (values.length == frames() || values.length == 1) {
            place = frame -> frame % values.length;
        } else if (values.length == wavelengths()) {
            place = this::wavelength;
        } else if (values.length == frames() / wavelengths()) {
            place = this::sweep;
        } else {
            return Optional.empty();
        }
        return Optional.of(IntStream.range(0, frames())
                .map(place)
                .mapToDouble(i -> values[i])
                .toArray());
    }
}
