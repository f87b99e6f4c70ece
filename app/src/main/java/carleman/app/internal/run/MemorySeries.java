package carleman.app.internal.run;

import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.MemoryRun;
import carleman.app.internal.job.Contents;
import carleman.app.internal.job.ImageResult;
import carleman.app.internal.job.Output;
import carleman.app.internal.job.ProgressTracker;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Reconstructs the frames of an array, and collects their images and their summary as a run would write them. */
public final class MemorySeries {
    private MemorySeries() {}

    /**
     * Returns the results of an array [frame, sensor, time]. Its images always have an axis of frames.
     *
     * @param tracker the one to which the run reports
     */
    public static Contents of(MemoryRun run, StoredArray frames, ProgressTracker tracker) {
        int count = frames.shape()[0];
        RunProgress progress = new RunProgress(tracker, count, 0);
        progress.prepare();
        List<ImageResult> results = run.pressure(frames, progress::frame);
        Experiment experiment = run.experiment();
        Map<String, StoredArray> arrays = new LinkedHashMap<>();
        arrays.put(
                "image",
                StoredArray.stacked(
                        count,
                        NdArray.reversed(experiment.pixels().shape()),
                        index -> NdArray.of(results.get(index).image()).values()));
        experiment.speedArrays().forEach((name, array) -> arrays.put(name, StoredArray.of(array)));
        SeriesSummary series = new SeriesSummary(
                experiment,
                results.stream().map(ImageResult::facts).toList(),
                IntStream.range(0, count).boxed().toList(),
                number -> OptionalDouble.empty());
        return new Contents(arrays, series.fields(Output.completed(series.tree(series.whole()), List.of())));
    }
}
