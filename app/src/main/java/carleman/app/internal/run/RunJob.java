package carleman.app.internal.run;

import carleman.app.internal.config.BadInput;
import carleman.app.internal.experiment.DataSimulator;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.RunInputs;
import carleman.app.internal.job.CaseStore;
import carleman.app.internal.job.CommandResult;
import carleman.app.internal.job.ImageResult;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.job.OutputFolder;
import carleman.app.internal.job.ResultSummary;
import carleman.app.internal.job.Shard;
import carleman.app.internal.job.ShardedJob;
import carleman.io.internal.NdArray;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** {@code carleman run}: reconstructs the frames a few at a time, at once or in shards, and writes the results. */
public final class RunJob implements ShardedJob {
    private final JobRequest request;

    public RunJob(JobRequest request) {
        this.request = request;
    }

    @Override
    public CommandResult run() throws IOException {
        long started = System.nanoTime();
        try (RunInputs inputs = RunInputs.open(request.config());
                OutputFolder folder = new OutputFolder(request, RunResults.names(inputs))) {
            Experiment experiment = experiment(inputs, inputs.frames().size());
            return new RunResults(request, experiment, folder, started)
                    .write(new FrameRunner(
                            experiment, IntStream.range(0, inputs.frames().size()), request.progress())::reconstruct);
        }
    }

    @Override
    public int parts() throws IOException {
        try (RunInputs inputs = RunInputs.open(request.config())) {
            request.config().requireInputs();
            OutputFolder.requireFree(request, RunResults.names(inputs));
            return inputs.frames().size();
        }
    }

    @Override
    public CommandResult shard(Shard shard) throws IOException {
        try (RunInputs inputs = RunInputs.open(request.config())) {
            OutputFolder.requireFree(request, RunResults.names(inputs));
            CaseStore store = new CaseStore(request.out());
            String key = store.key(request.config());
            int[] mine = shard.of(inputs.frames().size());
            int[] missing = missing(store, key, Arrays.stream(mine));
            FrameRunner runner =
                    new FrameRunner(experiment(inputs, missing.length), Arrays.stream(missing), request.progress());
            RunProgress parts = new RunProgress(request.progress(), missing.length, 0);
            for (int index = 0; index < missing.length; index++) {
                int position = missing[index];
                parts.frame(index);
                ImageResult outcome = runner.reconstruct(position);
                store.put(name(key, position), outcome.facts().tree(), NdArray.of(outcome.image()));
            }
            return new CommandResult(
                    true,
                    "Shard " + shard.index() + " of " + shard.count() + ": " + mine.length + " frames done.",
                    storedEarlier(store, missing));
        }
    }

    @Override
    public CommandResult merge() throws IOException {
        long started = System.nanoTime();
        try (RunInputs inputs = RunInputs.open(request.config());
                OutputFolder folder = new OutputFolder(request, RunResults.names(inputs))) {
            CaseStore store = new CaseStore(request.out());
            String key = store.key(request.config());
            List<Integer> frames = inputs.frames();
            int[] missing = missing(store, key, IntStream.range(0, frames.size()));
            if (missing.length > 0) {
                throw new BadInput("--merge: " + missing.length + " of " + frames.size() + " frames are missing from "
                        + request.out() + ": "
                        + Arrays.stream(missing).mapToObj(frames::get).toList()
                        + ". Run their shards with the same configuration, then merge again."
                        + storedEarlier(store, missing).stream()
                                .map(note -> " " + note)
                                .collect(Collectors.joining()));
            }
            Experiment experiment = experiment(inputs, 0);
            return new RunResults(request, experiment, folder, started)
                    .write(position -> new ImageResult(
                            store.array(name(key, position)).toImage(inputs.domain()),
                            experiment.truth(position),
                            experiment.axes(),
                            ResultSummary.ofStored(
                                    store.facts(name(key, position)).orElseThrow())));
        }
    }

    /** @param frames those that this job is to reconstruct */
    private Experiment experiment(RunInputs inputs, int frames) {
        new RunProgress(request.progress(), frames, NoiseMap.repeats(request.config())).prepare();
        return Experiment.of(inputs, new DataSimulator(), request.progress());
    }

    private static String name(String key, int position) {
        return key + "-" + position;
    }

    private static int[] missing(CaseStore store, String key, IntStream positions) {
        return positions
                .filter(position -> store.facts(name(key, position)).isEmpty())
                .toArray();
    }

    private List<String> storedEarlier(CaseStore store, int[] positions) {
        return store.storedByEarlierReleases(
                List.of(request.config()),
                key -> Arrays.stream(positions).mapToObj(position -> name(key, position)),
                "frames");
    }
}
