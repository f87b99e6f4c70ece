package carleman.app.internal.run;

import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.job.Output;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.io.internal.NdArray;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** An array of images on one grid, which is written and read one image at a time. */
record ImageStack(Output output, String name, Grid pixels) {
    /** Starts an array [frame, inner…, (z,) y, x], which for one frame has no axis of frames. */
    static ImageStack start(Output output, String name, Grid pixels, int frames, int... inner) throws IOException {
        output.start(
                name,
                Stream.of(frames == 1 ? new int[0] : new int[] {frames}, inner, NdArray.reversed(pixels.shape()))
                        .flatMapToInt(Arrays::stream)
                        .toArray());
        return new ImageStack(output, name, pixels);
    }

    /** Starts an array [time point, wavelength, (z,) y, x], without those of its first two axes that have one entry. */
    static ImageStack startOfSweeps(Output output, String name, Experiment experiment) throws IOException {
        int length = experiment.analysis().sweeps().length();
        return start(
                output,
                name,
                experiment.pixels(),
                experiment.analysis().timePoints(),
                length == 1 ? new int[0] : new int[] {length});
    }

    /** Adds a number of images or, if none are given, as many blank ones. */
    void append(List<Image> images, int count) throws IOException {
        for (int i = 0; i < count; i++) {
            append(images.isEmpty() ? blank() : images.get(i).values());
        }
    }

    /** Adds values in the order of an image's. */
    void append(double[] values) throws IOException {
        output.append(name, new NdArray(pixels.shape(), values).transposed().values());
    }

    /** Returns the values of a missing image. */
    double[] blank() {
        double[] values = new double[(int) pixels.size()];
        Arrays.fill(values, Double.NaN);
        return values;
    }

    /** Reads an image of a whole array, counted through its frames and then its inner axes. */
    Image read(int index) {
        return Image.of(pixels, values(index).values());
    }

    /** Reads the values of such an image as [x, y, (z)]. They may be NaN. */
    NdArray values(int index) {
        return output.array(name).image(pixels.dimension(), index);
    }
}
