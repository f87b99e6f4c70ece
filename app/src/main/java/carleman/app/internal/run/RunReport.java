package carleman.app.internal.run;

import carleman.app.internal.config.Documents;
import carleman.app.internal.experiment.ChannelMap;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.job.ImageResult;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.job.MethodDetails;
import carleman.app.internal.job.OutputFolder;
import carleman.app.internal.job.PictureWriter;
import carleman.app.internal.job.ResultSummary;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.LinePlot;
import carleman.app.internal.report.Page;
import carleman.app.internal.report.ResultPictures;
import carleman.app.internal.report.SensorMap;
import carleman.forward.Image;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ForkJoinTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the picture and the report of a run. It keeps the first frame in memory, and reads the others back from
 * image.npy.
 */
final class RunReport {
    private record First(int position, ResultPictures image, ChannelMap channels, ForkJoinTask<TraceComparison> data) {}

    private final JobRequest request;
    private final Experiment experiment;
    private final OutputFolder folder;
    private final ImageLayers layers;
    private @Nullable First first;
    private Optional<LinePlot> truncation = Optional.empty();

    RunReport(JobRequest request, Experiment experiment, OutputFolder folder) {
        this.request = request;
        this.experiment = experiment;
        this.folder = folder;
        layers = new ImageLayers(experiment, folder);
    }

    /**
     * Takes the first frame that has an image while its data are in memory, and starts predicting its traces on another
     * thread.
     */
    void start(int position, ImageResult outcome, ChannelMap channels) {
        Image image = outcome.image();
        ResultPictures pictures = new ResultPictures(
                experiment.isIntegral() ? "∫p" : "p", image, experiment.truth(position), experiment.axes());

        double energy = experiment.illumination().energy(experiment.frames().get(position));
        boolean isEnvelope = "backprojection".equals(outcome.facts().settings().get("method"))
                && request.config().get("backprojection.envelope").flag(false);
        Optional<Image> source = Optional.of(image)
                .filter(any -> !isEnvelope && !quantity(outcome.facts()).equals(ResultSummary.ARBITRARY))
                .map(p -> energy == 1 ? p : Image.of(p.grid(), Tensors.scaled(energy, p.values())));
        boolean nonlinear = outcome.facts().details() instanceof MethodDetails.Waves;
        first = new First(
                position,
                pictures,
                channels,
                ForkJoinTask.adapt(() -> TraceComparison.of(
                                channels, source, experiment.medium(), nonlinear, experiment.units()))
                        .fork());
    }

    void addTruncation(LinePlot plot) {
        truncation = Optional.of(plot);
    }

    void addDeviation(Image map) {
        layers.add("noise of the first frame", map);
    }

    /**
     * @param facts the summary of all frames together
     * @param summary the fields of summary.json
     */
    void write(
            ResultSummary facts,
            List<ResultSummary> frames,
            Map<String, Object> summary,
            SeriesAnalysis analysis,
            String yaml)
            throws IOException {
        First frame = Objects.requireNonNull(first);
        ResultPictures image = frame.image;
        RunPictures pictures = new RunPictures(summary, experiment.axes(), folder::array);
        PictureWriter writer = new PictureWriter(request.style(), folder);
        List<Object> rows = Documents.list(summary.get("frames"));
        analysis.addTo(layers);

        SensorMap sensors = new SensorMap(
                frame.channels.sensors(), badChannels(facts, frame.channels), image.image(), image.axes());
        String pressure =
                experiment.pressureUnit().map(name -> " (" + name + ")").orElse("");
        boolean isPressure = "p".equals(facts.settings().get(ResultSummary.QUANTITY))
                && !facts.settings().containsKey(ResultSummary.PER_ENERGY);

        Page page = new Page("Reconstruction of " + request.name());
        page.verdict(
                facts.trusted(),
                headline(facts, frames),
                facts.findings(),
                new FindingFigures(
                                experiment,
                                experiment.frames().get(frame.position),
                                facts,
                                image,
                                frame.data::join,
                                sensors)::of);
        page.heading("Image");
        page.paragraph(
                description(facts) + facts.choice().map(choice -> " " + choice).orElse(""));
        page.viewer(
                layers.viewer(image, isPressure ? pressure : "", frames, writer.style()),
                List.of(pictures.writeImage(writer)),
                "image.npy");
        analysis.addTo(page, image, pictures, writer);
        page.heading("Sensors");
        page.paragraph(
                "Compare this map with the scanner. Mirrored or rotated sensors give a mirrored or rotated image, which no check can detect.");
        sensors.figures().forEach(page::figure);
        page.heading(rows.isEmpty() ? "Data" : "Data of frame " + firstFrame());
        frame.data.join().addTo(page, pressure);
        FitFigures.addTo(page, experiment, image);
        addConvergence(page, facts);
        truncation.ifPresent(plot -> {
            page.heading("Klibanov series");
            page.figure(Figure.of(plot, "The error of the first N terms in the window. It levels off at the noise."));
        });
        if (!rows.isEmpty()) {
            page.heading("Frames");
            page.records(rows.stream().map(RunReport::withUnits).toList(), "summary.json");
        }
        page.heading("Settings");
        page.settings(settings(facts));
        page.configuration(yaml);
        page.write(folder.file("report.html"));
    }

    private String firstFrame() {
        return experiment.illumination().describe(experiment.frames().get(Objects.requireNonNull(first).position));
    }

    private static String quantity(ResultSummary facts) {
        return String.valueOf(facts.settings().get(ResultSummary.QUANTITY));
    }

    private static String description(ResultSummary facts) {
        return "The initial pressure " + quantity(facts)
                + (facts.choice().isEmpty() ? ", by " + facts.settings().get("method") : "")
                + (facts.settings().containsKey(ResultSummary.PER_ENERGY)
                        ? ", divided by the energy of its pulse."
                        : ".");
    }

    /** Returns the channels that a finding names in any frame, and those that were left out of the first frame. */
    private static Set<Integer> badChannels(ResultSummary facts, ChannelMap channels) {
        return IntStream.concat(
                        facts.findings().stream().flatMapToInt(finding -> FindingFigures.numbers(finding, "channels")),
                        IntStream.range(0, channels.rows().length).filter(channel -> channels.rows()[channel] < 0))
                .boxed()
                .collect(Collectors.toSet());
    }

    private void addConvergence(Page page, ResultSummary facts) {
        FindingFigures.convergence(facts).ifPresent(plot -> {
            page.heading("Convergence");
            facts.weightChoice(experiment.units()).ifPresent(page::paragraph);
            page.figure(plot);
            if (facts.details() instanceof MethodDetails.Waves waves) {
                page.records(waves.rows(), "summary.json");
            }
        });
    }

    private static Map<String, Object> withUnits(Object row) {
        Map<String, Object> shown = Documents.map(row);
        shown.computeIfPresent("wavelength", (name, metres) -> Units.text(1e9 * Documents.number(metres), 6) + " nm");
        return shown;
    }

    private Map<String, Object> settings(ResultSummary facts) {
        Units units = experiment.units();
        Map<String, Object> settings = new LinkedHashMap<>(facts.settings());
        settings.remove(ResultSummary.REASON);
        if (facts.weight("lambda") > 0) {
            // The paper's weight is then constant, and its parameters could be mistaken for those in use.
            settings.keySet().removeAll(List.of("lambda", "beta", "center"));
        }
        settings.computeIfPresent("sound_speed", (name, speed) -> units.speed(Documents.number(speed), Page.DIGITS));
        settings.computeIfPresent(
                "weight",
                (name, any) -> facts.weight("lambda") > 0
                        ? "λ = " + Units.text(facts.weight("lambda"), Page.DIGITS) + ", η = "
                                + Units.text(facts.weight("eta"), Page.DIGITS)
                        : "flat");
        settings.computeIfPresent("window", (name, time) -> units.time(Documents.number(time), Page.DIGITS));
        return settings;
    }

    private String headline(ResultSummary facts, List<ResultSummary> frames) {
        String verdict;
        if (!facts.trusted()) {
            verdict = "Not to be trusted" + (frames.size() > 1 ? ": " + ResultSummary.countOf(frames) : "");
        } else if (!facts.checked()) {
            verdict = "Reconstructed, but not checked";
        } else if (facts.details() instanceof MethodDetails.Waves waves
                && !experiment.medium().isLinear()) {
            String remedy = waves.remedy();
            verdict = "Trusted: the wave simulated from this image matches the data"
                    + (remedy.equals("none") ? "" : ", under " + remedy);
        } else {
            verdict = facts.warnings().isEmpty() ? "Reconstructed without warnings" : "Reconstructed, with warnings";
        }
        return verdict + (facts.figures().isEmpty() ? "." : " (" + facts.figures() + ").");
    }
}
