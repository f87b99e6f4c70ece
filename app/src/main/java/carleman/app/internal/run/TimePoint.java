package carleman.app.internal.run;

import carleman.app.internal.experiment.AnalysisSections;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.job.ResultSummary;
import carleman.forward.Image;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * One sweep of wavelengths, or the average of successive ones. Without spectra a sweep is one frame.
 *
 * @param number that of its first sweep
 * @param time the mean time of its frames in seconds, or NaN
 * @param status ok, spoiled if it holds a frame that motion has spoiled, untrusted, or missing
 * @param images the image at each wavelength, or none if a wavelength has no signal
 */
record TimePoint(int number, double time, String status, List<Image> images) {
    /** Reads the time point at an index from the images of a run. Averages leave out spoiled frames if they can. */
    static TimePoint read(
            int index, Experiment experiment, ImageStack stack, List<ResultSummary> frames, IntPredicate isSpoiled) {
        AnalysisSections analysis = experiment.analysis();
        int first = index * analysis.averaged();
        int[][] all = analysis.sweeps().positions();
        int[][] sweeps = Arrays.copyOfRange(all, first, Math.min(all.length, first + analysis.averaged()));
        double time = Arrays.stream(sweeps)
                .flatMapToInt(Arrays::stream)
                .mapToDouble(
                        at -> experiment.illumination().time(experiment.frames().get(at)))
                .average()
                .orElseThrow();
        List<int[]> used = IntStream.range(0, sweeps[0].length)
                .mapToObj(w -> Arrays.stream(sweeps)
                        .mapToInt(sweep -> sweep[w])
                        .filter(at -> frames.get(at).hasSignal())
                        .toArray())
                .map(positions -> Arrays.stream(positions).allMatch(isSpoiled)
                        ? positions
                        : Arrays.stream(positions).filter(isSpoiled.negate()).toArray())
                .toList();
        int number = analysis.sweeps().numbers()[first];
        if (used.stream().anyMatch(positions -> positions.length == 0)) {
            return new TimePoint(number, time, "missing", List.of());
        }
        int[] positions = used.stream().flatMapToInt(Arrays::stream).toArray();
        return new TimePoint(
                number,
                time,
                Arrays.stream(positions).anyMatch(at -> !frames.get(at).trusted())
                        ? "untrusted"
                        : Arrays.stream(positions).anyMatch(isSpoiled) ? "spoiled" : "ok",
                used.stream().map(own -> mean(stack, own)).toList());
    }

    private static Image mean(ImageStack stack, int[] positions) {
        double[] mean = new double[(int) stack.pixels().size()];
        for (int position : positions) {
            Tensors.add(1.0 / positions.length, stack.read(position).values(), mean);
        }
        return Image.of(stack.pixels(), mean);
    }

    boolean isMissing() {
        return images.isEmpty();
    }
}
