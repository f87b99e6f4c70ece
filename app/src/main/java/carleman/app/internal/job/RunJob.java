package carleman.app.internal.job;

import carleman.app.Progress;
import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.report.Axis;
import carleman.app.internal.report.Fonts;
import carleman.app.internal.scan.Experiment;
import carleman.app.internal.scan.Synthesis;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.io.internal.Vtk;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** {@code carleman run}: reconstructs the frames one at a time, and writes the results. */
public final class RunJob {
    private final Request request;
    private final Experiment experiment;
    private final Method method;
    private final long started;
    private final double preparation;

    /** What is done with an open experiment. */
    @FunctionalInterface
    private interface Action {
        Completion on(RunJob job) throws IOException;
    }

    private RunJob(Request request, Experiment experiment, long started) {
        this.request = request;
        this.experiment = experiment;
        this.started = started;
        method = new Method(request.config(), experiment.medium(), experiment.pixels(), request.progress());
        preparation = (System.nanoTime() - started) / 1e9;
    }

    private static Completion open(Request request, Action action) throws IOException {
        long started = System.nanoTime();
        request.config().requireCommand("r");
        Method.check(request.config());
        Exports.formats(request.config());
        try (Experiment experiment = Experiment.open(request.config(), new Synthesis(), request.progress())) {
            return action.on(new RunJob(request, experiment, started));
        }
    }

    public static Completion run(Request request) throws IOException {
        try (OutputFolder folder = new OutputFolder(request)) {
            return open(request, job -> job.write(folder, job::reconstruct));
        }
    }

    /** Reconstructs some of the frames into the store, where {@link #merge} finds them. */
    public static Completion shard(Request request, Shard shard) throws IOException {
        return open(request, job -> {
            CaseStore store = new CaseStore(request.out());
            String key = store.key(request.config());
            int[] mine = shard.of(job.experiment.frames().size());
            int[] missing = Arrays.stream(mine)
                    .filter(position -> store.facts(key + "-" + position).isEmpty())
                    .toArray();
            // The first frame with any signal sets the resolution of all, as it does in an unbroken run.
            for (int position = 0; missing.length > 0 && position < missing[0]; position++) {
                if (Tensors.maxAbs(job.reconstruct(position).image().values()) > 0) {
                    break;
                }
            }
            for (int position : missing) {
                Outcome outcome = job.reconstruct(position);
                store.put(key + "-" + position, outcome.facts(), NdArray.of(outcome.image()));
            }
            return new Completion(
                    true,
                    "Shard " + shard.index() + " of " + shard.count() + ": " + mine.length + " frames done.",
                    List.of());
        });
    }

    /** Writes the results of the frames that shards have stored. */
    public static Completion merge(Request request) throws IOException {
        try (OutputFolder folder = new OutputFolder(request)) {
            return open(request, job -> {
                CaseStore store = new CaseStore(request.out());
                String key = store.key(request.config());
                List<Integer> frames = job.experiment.frames();
                List<Integer> missing = IntStream.range(0, frames.size())
                        .filter(i -> store.facts(key + "-" + i).isEmpty())
                        .mapToObj(frames::get)
                        .toList();
                if (!missing.isEmpty()) {
                    throw new BadInput("--merge: " + missing.size() + " of " + frames.size()
                            + " frames are missing from " + request.out() + ": " + missing
                            + ". Run their shards with the same configuration, then merge again.");
                }
                Box box = job.experiment.pixels().box();
                return job.write(
                        folder,
                        i -> new Outcome(
                                store.array(key + "-" + i).toImage(box),
                                store.facts(key + "-" + i).orElseThrow()));
            });
        }
    }

    /** Reconstructs the first frame of a configuration, and writes nothing. */
    public static Outcome evaluate(Configuration config, Synthesis synthesis, Consumer<Progress> progress) {
        Method.check(config);
        try (Experiment experiment = Experiment.open(config, synthesis, progress)) {
            if (experiment.frames().size() > 1) {
                throw config.error("data.frames", "a case of a study is one frame. Choose one, or sweep this key.");
            }
            return new RunJob(new Request(config, Path.of(""), progress), experiment, System.nanoTime()).reconstruct(0);
        }
    }

    private Outcome reconstruct(int position) {
        if (experiment.frames().size() > 1) {
            request.progress()
                    .accept(new Progress(
                            "Frame " + (position + 1) + " of "
                                    + experiment.frames().size(),
                            (double) position / experiment.frames().size()));
        }
        return method.reconstruct(experiment.measurement(position))
                .against(experiment.truth())
                .warned(experiment.warnings());
    }

    private Completion write(OutputFolder folder, IntFunction<Outcome> outcomes) throws IOException {
        List<Integer> frames = experiment.frames();
        Grid pixels = experiment.pixels();
        Path array = folder.file("image.npy");
        IntStream shape = IntStream.range(0, pixels.dimension()).map(a -> pixels.points(pixels.dimension() - 1 - a));
        Npy.start(array, (frames.size() == 1 ? shape : IntStream.concat(IntStream.of(frames.size()), shape)).toArray());
        RunReport report = new RunReport(request, experiment);
        List<Map<String, Object>> facts = new ArrayList<>();
        for (int position = 0; position < frames.size(); position++) {
            Outcome outcome = outcomes.apply(position);
            Npy.append(array, NdArray.of(outcome.image()).values());
            report.add(position, outcome);
            facts.add(outcome.facts());
            if (pixels.dimension() == 3) {
                Vtk.write(
                        folder.file(position == 0 ? "image.vti" : "image-" + frames.get(position) + ".vti"),
                        outcome.image());
            }
        }
        long solved = System.nanoTime();
        Outcome whole = combined(report.first(), facts)
                .warned(request.config().unused("data", "simulate", "medium"))
                .warned(Fonts.warnings());
        Map<String, Object> summary = whole.facts();
        Map<String, Object> resolved = new LinkedHashMap<>(experiment.resolved());
        resolved.putAll(Documents.map(summary.remove("resolved")));
        String yaml = request.config().with(resolved).toYaml();
        Map<String, Object> settings = Documents.of(
                "method",
                Method.name(request.config()),
                "sound_speed",
                experiment.medium().backgroundSpeed());
        settings.putAll(Documents.map(summary.get("settings")));
        summary.put("settings", settings);
        folder.write("config.yaml", yaml);
        Exports.write(request.config(), folder, array, experiment);
        report.write(folder, whole, yaml);
        summary.put(
                "timings",
                Documents.of(
                        "preparation",
                        preparation,
                        "reconstruction",
                        Documents.number(summary.remove("seconds")),
                        "output",
                        (System.nanoTime() - solved) / 1e9,
                        "total",
                        (System.nanoTime() - started) / 1e9));
        folder.commit(summary);
        String figures = whole.figures().isEmpty() ? "" : ": " + whole.figures();
        return new Completion(
                whole.trusted(),
                (whole.trusted() ? "Reconstructed" : "NOT TO BE TRUSTED")
                        + (frames.size() > 1 ? " (" + frames.size() + " frames)" : "") + figures + "\n"
                        + experiment
                                .focus()
                                .map(focus -> "Sound speed: " + Axis.text(focus.speed(), 5) + "\n")
                                .orElse("")
                        + "Picture: " + request.out().resolve("image.png") + "\nReport:  "
                        + request.out().resolve("report.html"),
                whole.warnings());
    }

    /** Returns the first frame's outcome, with the worst figures and the warnings of all. */
    private Outcome combined(Outcome first, List<Map<String, Object>> facts) {
        if (facts.size() == 1) {
            return first;
        }
        List<Outcome> all =
                facts.stream().map(fact -> new Outcome(first.image(), fact)).toList();
        Map<String, Object> summary = new LinkedHashMap<>(first.facts());
        summary.put("status", all.stream().allMatch(Outcome::trusted) ? "ok" : "untrusted");
        for (String name : List.of("iterations", "misfit", "relative_error")) {
            summary.computeIfPresent(
                    name,
                    (key, own) -> Collections.max(all, Comparator.comparingDouble(o -> o.number(key)))
                            .facts()
                            .get(key));
        }
        summary.put(
                "seconds", all.stream().mapToDouble(o -> o.number("seconds")).sum());
        // Warnings that differ in their figures alone are given once.
        Map<String, String> kinds = new LinkedHashMap<>();
        all.forEach(o ->
                o.warnings().forEach(warning -> kinds.putIfAbsent(warning.replaceAll("[\\d., ]+", ""), warning)));
        summary.put("warnings", List.copyOf(kinds.values()));
        List<Map<String, Object>> rows = new ArrayList<>();
        for (int i = 0; i < facts.size(); i++) {
            Map<String, Object> row = Documents.of("frame", experiment.frames().get(i));
            row.putAll(facts.get(i));
            row.keySet()
                    .retainAll(
                            List.of("frame", "status", "iterations", "misfit", "relative_error", "remedy", "seconds"));
            rows.add(row);
        }
        summary.put("frames", rows);
        return new Outcome(first.image(), summary);
    }
}
