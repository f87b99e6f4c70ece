package carleman.app.internal.run;

import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.Fitting;
import carleman.app.internal.experiment.SoundSpeeds;
import carleman.app.internal.job.Details;
import carleman.app.internal.job.Facts;
import carleman.app.internal.job.OutputFolder;
import carleman.app.internal.job.Request;
import carleman.app.internal.report.Axis;
import carleman.app.internal.report.ColorMap;
import carleman.app.internal.report.Comparison;
import carleman.app.internal.report.HeatMap;
import carleman.app.internal.report.LinePlot;
import carleman.app.internal.report.Page;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.Traces;
import carleman.imaging.BodyFocus;
import carleman.io.internal.NdArray;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;

/** The picture and the page of a run. Of many frames it keeps the first, and a few thumbnails. */
final class RunReport {
    private static final int MOST_THUMBNAILS = 12;
    private static final int MOST_ROWS = 200;

    private final Request request;
    private final Experiment experiment;
    private final List<Axis> axes;
    private final Map<Integer, byte[]> thumbnails = new LinkedHashMap<>();
    private @Nullable Image first;
    private Optional<Image> deviation = Optional.empty();
    private @Nullable ForkJoinTask<byte[]> data;

    RunReport(Request request, Experiment experiment) {
        this.request = request;
        this.experiment = experiment;
        axes = experiment.axes();
    }

    void add(int position, Image image) {
        if (position == 0) {
            first = image;
            // Drawn on another thread while the rest is written.
            Measurement measurement = experiment.measurement(0);
            data = ForkJoinTask.adapt(() -> data(measurement.pressure())).fork();
        }
        int frames = experiment.frames().size();
        if (frames > 1 && position % ((frames - 1) / MOST_THUMBNAILS + 1) == 0) {
            int frame = experiment.frames().get(position);
            thumbnails.put(
                    frame,
                    new Comparison(symbol(), image, Optional.empty(), axes)
                            .thumbnail("Frame " + experiment.illumination().describe(frame)));
        }
    }

    void addDeviation(Image map) {
        deviation = Optional.of(map);
    }

    void write(
            OutputFolder folder,
            Facts facts,
            List<Map<String, Object>> frames,
            Optional<SpectralResults> spectral,
            String yaml)
            throws IOException {
        Comparison comparison = new Comparison(symbol(), Objects.requireNonNull(first), experiment.truth(0), axes);
        String quantity = String.valueOf(facts.settings().get(Facts.QUANTITY)).substring(1);
        String title = "Initial pressure" + quantity
                + (thumbnails.isEmpty()
                        ? ""
                        : ", frame "
                                + experiment
                                        .illumination()
                                        .describe(experiment.frames().get(0)));
        byte[] picture = comparison.picture(facts.trusted() ? title : title + " (NOT TRUSTED)");
        folder.write("image.png", picture);
        Page page = new Page("Reconstruction of " + request.name());
        page.verdict(facts.trusted(), headline(facts), facts.warnings());
        page.picture(
                picture,
                "The initial pressure p" + quantity + ", by " + facts.settings().get("method")
                        + (facts.settings().containsKey(Facts.PER_ENERGY)
                                ? ", divided by the energy of its pulse."
                                : "."));
        facts.choice().ifPresent(page::paragraph);
        spectral.ifPresent(results -> results.addTo(page));
        if (!thumbnails.isEmpty()) {
            page.heading("Frames");
            thumbnails.forEach((frame, png) ->
                    page.picture(png, "Frame " + experiment.illumination().describe(frame)));
            page.records(frames.stream().limit(MOST_ROWS).toList());
        }
        comparison.addTo(page);
        deviation.ifPresent(map -> {
            page.heading("Noise");
            page.picture(
                    new Comparison("σ", map, Optional.empty(), axes).picture("Standard deviation"),
                    "By how much the noise of the data moves each pixel. The map is in " + Deviation.FILE + ".");
        });
        page.heading("Data");
        page.picture(
                Objects.requireNonNull(data).join(),
                "The pressure as the method received it. On a box the measured sides follow one another: x−, x+, y−, y+.");
        addFits(page);
        addSpeeds(page, comparison);
        page.heading("Convergence");
        if (facts.history().size() > 1) {
            boolean contraction = facts.details() instanceof Details.Waves;
            page.plot(
                    LinePlot.history("Convergence", contraction ? "relative change" : "misfit", facts.history()),
                    contraction ? "The change that Φ makes to each iterate." : "The relative misfit of each iterate.");
        } else {
            page.paragraph("There is no outer iteration: the problem was solved in one step.");
        }
        if (facts.details() instanceof Details.Waves waves) {
            page.records(waves.rows());
        }
        page.heading("Settings");
        Map<String, Object> settings = new LinkedHashMap<>(facts.settings());
        settings.remove(Facts.REASON);
        page.records(List.of(settings));
        page.code(yaml);
        folder.write("report.html", page.html());
    }

    private void addFits(Page page) {
        Fitting fitting = experiment.fitting();
        if (!fitting.found().isEmpty()) {
            page.heading("Fitted numbers");
        }
        fitting.describe().lines().forEach(page::paragraph);
        fitting.found()
                .forEach((unknown, found) -> page.plot(
                        new LinePlot(
                                unknown.name(),
                                "value" + (unknown.unit().isEmpty() ? "" : " (" + unknown.unit() + ")"),
                                "misfit",
                                false,
                                List.of(LinePlot.Curve.of("misfit", found.curve(), unknown.scale())),
                                List.of()),
                        "How well each value explains the data, with any other unknowns at their best."));
    }

    private void addSpeeds(Page page, Comparison comparison) {
        SoundSpeeds speeds = experiment.speeds();
        if (speeds.share().isEmpty() && speeds.focus().isEmpty()) {
            return;
        }
        page.heading("Sound speed");
        if (!speeds.describe(experiment.units()).isEmpty()) {
            page.paragraph(speeds.describe(experiment.units()).strip());
        }
        speeds.share()
                .ifPresent(
                        share -> page.picture(
                                comparison.outlined("The body's outline", Image.sampling(share, experiment.pixels())),
                                "The outline of the body, over the image. It should follow the skin. The map of speeds is in sound_speed.npy."));
        speeds.focus()
                .ifPresent(focus -> page.plot(
                        scores("sound speed", new LinePlot.Curve("score", focus.speeds(), focus.scores())),
                        "How well each sound speed focuses the image."));
        speeds.bodyFocus()
                .map(BodyFocus::scores)
                .filter(curve -> curve.size() > 1)
                .ifPresent(
                        curve -> page.plot(
                                scores("sound speed of the body", LinePlot.Curve.of("score", curve, 1)),
                                "How well each speed of the body focuses the image, with the speed of the bath that suits it."));
    }

    private static LinePlot scores(String label, LinePlot.Curve curve) {
        return new LinePlot("Autofocus", label, "score", false, List.of(curve), List.of());
    }

    private String symbol() {
        return experiment.isIntegral() ? "∫p" : "p";
    }

    private String headline(Facts facts) {
        String verdict;
        if (!facts.trusted()) {
            verdict = "Not to be trusted";
        } else if (facts.details() instanceof Details.Waves waves
                && !experiment.medium().isLinear()
                && request.config().get("carleman.verdict").flag(true)) {
            String remedy = waves.remedy();
            verdict = "Trusted: the wave simulated from this image matches the data"
                    + (remedy.equals("none") ? "" : ", after the remedy " + remedy);
        } else {
            verdict = facts.warnings().isEmpty() ? "Reconstructed without warnings" : "Reconstructed, with warnings";
        }
        return verdict + (facts.figures().isEmpty() ? "." : " (" + facts.figures() + ").");
    }

    private byte[] data(Traces traces) {
        int count = traces.sensors().count();
        // A single trace is drawn twice, since a picture needs two columns.
        Traces shown = count > 1 ? traces : traces.select(0, 0);
        NdArray values =
                new NdArray(new int[] {shown.sensors().count(), traces.time().samples()}, shown.values());
        HeatMap.Panel panel = new HeatMap.Panel(
                "Pressure at the sensors",
                values,
                new Axis("sensor", 0, Math.max(1, count - 1)),
                Axis.time(traces.time().duration(), experiment.units().si()),
                false);
        return new HeatMap(List.of(panel), ColorMap.DIVERGING, HeatMap.scale("w", ColorMap.DIVERGING, shown.values()))
                .png(460);
    }
}
