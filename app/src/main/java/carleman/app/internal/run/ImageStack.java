package carleman.app.internal.run;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.io.internal.StoredArray;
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

    /** Reads a frame of a whole file that has no inner axes. */
    Image read(int frame) {
        try (ArrayFile arrays = ArrayFile.open(file)) {
            StoredArray stored = arrays.get("");
            int[] offset = new int[stored.shape().length];
            int[] extent = stored.shape().clone();
            if (extent.length > pixels.dimension()) {
                offset[0] = frame;
                extent[0] = 1;
            }
            return stored.read(offset, extent).squeezed().toImage(pixels.box());
        }
    }
}
