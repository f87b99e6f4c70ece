package carleman.app.internal.run;

import carleman.app.internal.config.Documents;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.FrameReconstructor;
import carleman.app.internal.experiment.RunInputs;
import carleman.app.internal.experiment.SoundSpeeds;
import carleman.app.internal.job.CommandResult;
import carleman.app.internal.job.Contents;
import carleman.app.internal.job.Findings;
import carleman.app.internal.job.ImageResult;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.job.MethodDetails;
import carleman.app.internal.job.Output;
import carleman.app.internal.job.OutputFolder;
import carleman.app.internal.job.ResultSummary;
import carleman.app.internal.report.Fonts;
import carleman.app.internal.report.LinePlot;
import carleman.forward.Image;
import carleman.io.internal.NdArray;
import carleman.io.internal.Vtk;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Writes the results of a run. It receives one frame at a time, and keeps only their summaries. */
final class RunWriter {
    private final JobRequest request;
    private final Experiment experiment;
    private final Output output;
    private final long started;
    private final long prepared = System.nanoTime();
    private final ImageStack images;
    private final Optional<RunReport> report;
    private final SeriesAnalysis analysis;
    private Optional<ImageResult> firstResult = Optional.empty();
    private final List<ResultSummary> frames = new ArrayList<>();

    /** @param started when the job began, in nanoseconds */
    RunWriter(JobRequest request, Experiment experiment, Output output, long started) throws IOException {
        this.request = request;
        this.experiment = experiment;
        this.output = output;
        this.started = started;
        images = ImageStack.start(
                output, "image.npy", experiment.pixels(), experiment.frames().size());
        report = request.hasReport() && output instanceof OutputFolder folder
                ? Optional.of(new RunReport(request, experiment, folder))
                : Optional.empty();
        analysis = new SeriesAnalysis(experiment, output);
        // The pictures are drawn last, so a choice that the result will not have is refused now.
        request.style().chosen("frame", experiment.frames().size());
        request.style()
                .chosen(
                        "sweep",
                        experiment.unmix().isPresent() ? experiment.analysis().timePoints() : 0);
    }

    /** Returns the names of all that a run will write. */
    static List<String> names(RunInputs inputs) {
        List<String> names =
                new ArrayList<>(List.of("image.npy", RunPictures.IMAGE, "report.html", "config.yaml", "summary.json"));
        names.addAll(Exports.names(inputs.config()));
        names.addAll(InternalsWriter.names(inputs.config()));
        names.addAll(SeriesAnalysis.names(inputs));
        if (NoiseMap.repeats(inputs.config()) > 0) {
            names.add(NoiseMap.FILE);
        }
        SoundSpeeds.arrayNames(inputs.config()).forEach(name -> names.add(name + ".npy"));
        for (int position = 0;
                position < inputs.frames().size() && inputs.domain().dimension() == 3;
                position++) {
            names.add(volume(inputs.frames(), position));
        }
        return names;
    }

    private static String volume(List<Integer> frames, int position) {
        return position == 0 ? "image.vti" : "image-" + frames.get(position) + ".vti";
    }

    /** Writes the image of the next frame. */
    void add(FrameReconstructor.Reconstructed frame) throws IOException {
        ImageResult result = frame.result();
        boolean hasImage = result.facts().hasImage();
        Image registered = analysis.register(result.image(), result.facts());
        double[] values = hasImage ? registered.values() : images.blank();
        images.append(values);
        if (hasImage && firstResult.isEmpty()) {
            firstResult = Optional.of(result);
            report.ifPresent(page ->
                    page.start(frames.size(), result, frame.input().get().channels()));
        }
        if (experiment.pixels().dimension() == 3 && output instanceof OutputFolder folder) {
            Vtk.write(folder.file(volume(experiment.frames(), frames.size())), experiment.pixels(), values);
        }
        frames.add(result.facts());
    }

    /** Returns the position of the first frame that has an image, or the number of frames so far if none has. */
    int first() {
        return (int) frames.stream().takeWhile(frame -> !frame.hasImage()).count();
    }

    ResultSummary firstFrame() {
        return frames.get(first());
    }

    void addNoiseMap(Image deviation) throws IOException {
        output.write(NoiseMap.FILE, NdArray.of(deviation));
        report.ifPresent(page -> page.addDeviation(deviation));
    }

    void addInternals() throws IOException {
        Optional<LinePlot> truncation =
                new InternalsWriter(experiment, output, first()).write(firstFrame(), request.progress());
        truncation.ifPresent(plot -> report.ifPresent(page -> page.addTruncation(plot)));
    }

    /** Writes the files that depend on all frames, and moves everything into place. */
    RunOutcome finish() throws IOException {
        analysis.finish(frames);
        long solved = System.nanoTime();
        SeriesSummary series =
                new SeriesSummary(experiment, frames, experiment.frames(), experiment.illumination()::wavelength);
        ResultSummary whole = series.whole()
                .and(analysis.findings(frames))
                .and(experiment.unusedKeys())
                .and(InternalsWriter.findings(request.config(), firstFrame()))
                .and(Findings.of("fonts", report.isPresent() ? Fonts.warnings() : List.of()));
        String yaml = experiment.config().with(resolved()).toYaml();
        if (output instanceof OutputFolder folder) {
            Exports.write(
                    request.config(),
                    folder,
                    experiment,
                    analysis.arrays(),
                    position -> frames.get(position).hasImage());
        }
        Map<String, Object> summary = series.tree(whole);
        analysis.addTo(summary);
        if (report.isPresent()) {
            report.get().write(whole, frames, summary, analysis, yaml);
        }
        for (Map.Entry<String, NdArray> array : experiment.speedArrays().entrySet()) {
            output.write(array.getKey() + ".npy", array.getValue());
        }
        summary.put(
                "timings",
                Documents.of(
                        "preparation",
                        (prepared - started) / 1e9,
                        "reconstruction",
                        whole.seconds(),
                        "output",
                        (System.nanoTime() - solved) / 1e9,
                        "total",
                        (System.nanoTime() - started) / 1e9));
        Map<String, Object> stored = output.commit(yaml, summary);
        Map<String, Object> fields = series.fields(stored);
        fields.put("regions", analysis.regionRows());
        CommandResult result = new CommandResult(
                whole.trusted(),
                (whole.trusted() ? "Reconstructed" + (whole.checked() ? "" : ", but not checked") : "NOT TO BE TRUSTED")
                        + (frames.size() > 1 ? " (" + ResultSummary.countOf(frames) + ")" : "")
                        + (whole.figures().isEmpty() ? "" : ": " + whole.figures()) + "\n"
                        + experiment.fitting().describe() + experiment.speeds().describe(experiment.units())
                        + experiment
                                .response()
                                .map(found -> found.describe(experiment.units()))
                                .orElse("")
                        + whole.choice().map(choice -> choice + "\n").orElse("")
                        + whole.weightChoice(experiment.units())
                                .map(choice -> choice + "\n")
                                .orElse("")
                        + (experiment.isIntegral() ? "The image is " + ResultSummary.INTEGRAL + ".\n" : "")
                        + analysis.describe()
                        + (analysis.regionRows().isEmpty()
                                ? ""
                                : "Regions: " + request.location(RegionCourse.FILE) + "\n")
                        + request.links("image.npy"),
                whole.warnings(),
                new Contents(output.arrays(), fields));
        ImageResult first = firstResult.orElseThrow();
        return new RunOutcome(
                result, new ImageResult(first.image(), first.truth(), first.axes(), whole), analysis.regionRows());
    }

    /**
     * Returns the inferred values, by key. The resolution and the weight are included only if all frames share them.
     */
    private Map<String, Object> resolved() {
        Map<String, Object> resolved = experiment.resolved();
        List<Object> methods = frames.stream()
                .filter(ResultSummary::hasImage)
                .map(frame -> frame.settings().get("method"))
                .distinct()
                .toList();
        if (methods.size() == 1) {
            resolved.put("method", methods.get(0));
        }
        List<Map<String, Object>> chosen = frames.stream()
                .flatMap(frame -> frame.details() instanceof MethodDetails.Waves waves
                        ? Stream.of(waves.resolved().keys())
                        : Stream.empty())
                .toList();
        if (chosen.stream().distinct().count() == 1) {
            resolved.putAll(chosen.get(0));
        }
        return resolved;
    }
}
