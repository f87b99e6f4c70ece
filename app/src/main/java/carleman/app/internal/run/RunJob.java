package carleman.app.internal.run;

import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.experiment.DataSimulator;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.FrameReconstructor;
import carleman.app.internal.experiment.RunInputs;
import carleman.app.internal.job.CaseStore;
import carleman.app.internal.job.CommandResult;
import carleman.app.internal.job.ImageResult;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.job.Output;
import carleman.app.internal.job.OutputFolder;
import carleman.app.internal.job.ResultSummary;
import carleman.app.internal.job.Shard;
import carleman.app.internal.job.ShardedJob;
import carleman.io.internal.NdArray;
import java.io.IOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ForkJoinTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * {@code carleman run}: reconstructs the frames a few at a time, at once or in shards, and writes the results. The
 * frames of a series are stored as they are finished, so a run that was stopped resumes.
 */
public final class RunJob implements ShardedJob {
    /** Gives the result of each frame. It is called once for each position, in order. */
    private interface Results {
        FrameReconstructor.Reconstructed at(int position) throws IOException;
    }

    private final JobRequest request;

    private final DataSimulator simulator;

    public RunJob(JobRequest request) {
        this(request, new DataSimulator());
    }

    /** @param simulator may already hold the simulated data, from an earlier case of a study */
    public RunJob(JobRequest request, DataSimulator simulator) {
        this.request = request;
        this.simulator = simulator;
    }

    @Override
    public CommandResult run() throws IOException {
        return evaluate().command();
    }

    /** Runs the job, and also returns what a study keeps of it. */
    public RunOutcome evaluate() throws IOException {
        long started = System.nanoTime();
        try (RunInputs inputs = RunInputs.open(request.config());
                Output output = request.open(RunWriter.names(inputs))) {
            int count = inputs.frames().size();
            if (count > 1 && request.folder().isPresent()) {
                return runResumably(inputs, output, started);
            }
            Experiment experiment = experiment(inputs, count);
            Iterator<FrameReconstructor.Reconstructed> results =
                    reconstruct(experiment, IntStream.range(0, count).toArray());
            RunOutcome result = write(experiment, output, started, position -> results.next());
            // These results replace those of any series that was stopped in this folder.
            request.folder().map(CaseStore::ofUnfinishedRun).ifPresent(CaseStore::clear);
            return result;
        }
    }

    private RunOutcome runResumably(RunInputs inputs, Output output, long started) throws IOException {
        int count = inputs.frames().size();
        CaseStore store = CaseStore.ofUnfinishedRun(request.out());
        Configuration settings = request.config().with(Map.of("output", "null"));
        // The key digests all input files, so it is found beside the first frame unless there is something to resume.
        ForkJoinTask<String> key = ForkJoinTask.adapt(() -> store.key(settings)).fork();
        int[] missing = store.exists()
                ? missing(store, key.join(), IntStream.range(0, count))
                : IntStream.range(0, count).toArray();
        Experiment experiment = experiment(inputs, missing.length);
        Iterator<FrameReconstructor.Reconstructed> results = reconstruct(experiment, missing);
        RunOutcome result = write(experiment, output, started, position -> {
            if (Arrays.binarySearch(missing, position) < 0) {
                return stored(experiment, store, name(key.join(), position), position);
            }
            FrameReconstructor.Reconstructed frame = results.next();
            put(store, name(key.join(), position), frame.result());
            return frame;
        });
        store.clear();
        return missing.length == count
                ? result
                : result.after("Resumed a stopped run, which had finished " + (count - missing.length) + " of " + count
                        + " frames.\n");
    }

    private Iterator<FrameReconstructor.Reconstructed> reconstruct(Experiment experiment, int[] positions) {
        return new FrameReconstructor(experiment, request.progress())
                .reconstruct(positions.length, index -> experiment.read(positions[index]));
    }

    private static void put(CaseStore store, String name, ImageResult result) throws IOException {
        store.put(name, result.facts().tree(), NdArray.of(result.image()));
    }

    private static FrameReconstructor.Reconstructed stored(
            Experiment experiment, CaseStore store, String name, int position) {
        return new FrameReconstructor.Reconstructed(
                new ImageResult(
                        store.array(name).toImage(experiment.pixels().box()),
                        experiment.truth(position),
                        experiment.axes(),
                        ResultSummary.ofStored(store.facts(name).orElseThrow())),
                () -> experiment.preprocess(experiment.read(position)));
    }

    @Override
    public int parts() throws IOException {
        try (RunInputs inputs = RunInputs.open(request.config())) {
            request.config().requireInputs();
            OutputFolder.requireFree(request, RunWriter.names(inputs));
            return inputs.frames().size();
        }
    }

    @Override
    public CommandResult shard(Shard shard) throws IOException {
        try (RunInputs inputs = RunInputs.open(request.config())) {
            OutputFolder.requireFree(request, RunWriter.names(inputs));
            CaseStore store = new CaseStore(request.out());
            String key = store.key(request.config());
            int[] mine = shard.of(inputs.frames().size());
            int[] missing = missing(store, key, Arrays.stream(mine));
            Experiment experiment = experiment(inputs, missing.length);
            Iterator<FrameReconstructor.Reconstructed> results = reconstruct(experiment, missing);
            RunProgress parts = new RunProgress(request.progress(), missing.length, 0);
            for (int index = 0; index < missing.length; index++) {
                parts.frame(index);
                put(store, name(key, missing[index]), results.next().result());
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
                OutputFolder folder = new OutputFolder(request, RunWriter.names(inputs))) {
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
            return write(
                            experiment,
                            folder,
                            started,
                            position -> stored(experiment, store, name(key, position), position))
                    .command();
        }
    }

    private RunOutcome write(Experiment experiment, Output output, long started, Results results) throws IOException {
        RunWriter writer = new RunWriter(request, experiment, output, started);
        RunProgress progress =
                new RunProgress(request.progress(), experiment.frames().size(), NoiseMap.repeats(request.config()));
        for (int position = 0; position < experiment.frames().size(); position++) {
            progress.frame(position);
            writer.add(results.at(position));
        }
        if (progress.repeats() > 0) {
            progress.repeat();
            writer.addNoiseMap(NoiseMap.of(experiment, writer.first(), writer.firstFrame(), request.progress()));
        }
        progress.write();
        if (InternalsWriter.isWanted(request.config())) {
            writer.addInternals();
        }
        return writer.finish();
    }

    /** @param frames the number of frames that this job will reconstruct */
    private Experiment experiment(RunInputs inputs, int frames) {
        new RunProgress(request.progress(), frames, NoiseMap.repeats(request.config())).prepare();
        Experiment experiment = Experiment.of(inputs, simulator, request.progress());
        Exports.requireRoom(request, experiment);
        return experiment;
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
