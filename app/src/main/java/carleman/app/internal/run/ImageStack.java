package carleman.app.internal.run;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.io.internal.StoredArray;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** A .npy file of images on one grid, which is written and read one image at a time. */
record ImageStack(Path file, Grid pixels) {
    /** Starts a file [frame, inner…, (z,) y, x], which for one frame has no axis of frames. */
    static ImageStack start(Path file, Grid pixels, int frames, int... inner) throws IOException {
        Npy.start(
                file,
                Stream.of(frames == 1 ? new int[0] : new int[] {frames}, inner, NdArray.reversed(pixels.shape()))
                        .flatMapToInt(Arrays::stream)
                        .toArray());
        return new ImageStack(file, pixels);
    }

    /** Adds values in the order of an image's. */
    void append(double[] values) throws IOException {
        Npy.append(file, new NdArray(pixels.shape(), values).transposed().values());
    }

    /** Returns the values of a missing image. */
    double[] blank() {
        double[] values = new double[(int) pixels.size()];
        Arrays.fill(values, Double.NaN);
        return values;
    }

    /** Reads an image of a whole file, counted through its frames and then its inner axes. */
    Image read(int index) {
        return Image.of(pixels, values(index).values());
    }

    /** Reads the values of such an image as [x, y, (z)]. They may be NaN. */
    NdArray values(int index) {
        try (ArrayFile arrays = ArrayFile.open(file)) {
            StoredArray stored = arrays.get("");
            int[] extent = stored.shape().clone();
            int leading = extent.length - pixels.dimension();
            int[] offset = Arrays.copyOf(Tensors.indices(index, Arrays.copyOf(extent, leading)), extent.length);
            Arrays.fill(extent, 0, leading, 1);
            return stored.read(offset, extent).squeezed().transposed();
        }
    }
}
