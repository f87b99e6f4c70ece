package carleman.app.internal.run;

import carleman.app.Progress;
import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.RawFrame;
import carleman.app.internal.job.MethodDetails;
import carleman.app.internal.job.ResultSummary;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.internal.sensors.Frames;
import carleman.imaging.Imager;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Estimates the standard deviation that noise causes in each pixel of the first frame. The frame is reconstructed
 * repeatedly with bootstrap noise added, which works for linear and nonlinear methods alike.
 */
final class NoiseMap {
    static final String FILE = "deviation.npy";

    private static final int USUAL_REPEATS = 24;

    /**
     * The variance varies slowly, so it is smoothed twice by a moving average with this half-width, as a fraction of
     * the image.
     */
    private static final double SMOOTHING = 0.015;

    private NoiseMap() {}

    /** Returns the number of reconstructions requested, or 0 for no map. */
    static int repeats(Configuration config) {
        ConfigValue setting = config.get("output.deviation");
        return setting.isPresent() && setting.text().matches("[-+.\\d].*")
                ? setting.integer(2)
                : setting.flag(false) ? USUAL_REPEATS : 0;
    }

    /** @param first the summary of the first frame that has an image, which lies at {@code position} */
    static Image of(Experiment experiment, int position, ResultSummary first, Consumer<Progress> progress) {
        Map<String, Object> keys = first.details() instanceof MethodDetails.Waves waves
                ? waves.resolved().keys()
                : new HashMap<>();
        // The method and the resolution are fixed, because the added noise could change the automatic choices.
        keys.put("method", String.valueOf(first.settings().get("method")));
        Grid pixels = experiment.pixels();
        RawFrame frame = experiment.read(position);
        Measurement data = experiment.preprocess(frame).data();
        Imager imager = experiment.prepare(experiment.method(data, keys), step -> {});
        int repeats = repeats(experiment.config());
        double unit = Tensors.normaliser(Frames.peak(data));
        double[] mean = new double[(int) pixels.size()];
        double[] squares = new double[mean.length];
        for (int repeat = 1; repeat <= repeats; repeat++) {
            progress.accept(new Progress("Repeating with other noise", (repeat - 1.0) / repeats));
            double[] image = experiment
                    .source(imager.run(experiment.noisier(frame, repeat)), frame.energy())
                    .values();
            // Welford's update.
            for (int i = 0; i < mean.length; i++) {
                double step = unit * image[i] - mean[i];
                mean[i] += step / repeat;
                squares[i] += step * step * (repeat - 1) / repeat;
            }
        }
        for (int pass = 0; pass < 2 * pixels.dimension(); pass++) {
            squares = smoothed(squares, pixels.shape(), pass / 2);
        }
        return Image.of(
                pixels,
                Arrays.stream(squares)
                        .map(sum -> Math.sqrt(sum / (repeats - 1)) / unit)
                        .toArray());
    }

    /**
     * Applies a moving average along one axis. Pixels that the method leaves at zero stay zero and are excluded from
     * it.
     */
    private static double[] smoothed(double[] values, int[] shape, int axis) {
        int stride = Arrays.stream(shape, axis + 1, shape.length).reduce(1, (a, b) -> a * b);
        int reach = (int) Math.ceil(SMOOTHING * shape[axis]);
        return IntStream.range(0, values.length)
                .parallel()
                .mapToDouble(i -> {
                    int at = i / stride % shape[axis];
                    return values[i] == 0
                            ? 0
                            : IntStream.rangeClosed(Math.max(0, at - reach), Math.min(shape[axis] - 1, at + reach))
                                    .mapToDouble(near -> values[i + (near - at) * stride])
                                    .filter(value -> value > 0)
                                    .average()
                                    .orElseThrow();
                })
                .toArray();
    }
}
