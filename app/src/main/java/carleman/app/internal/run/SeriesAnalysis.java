package carleman.app.internal.run;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.experiment.AnalysisSections;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.RunInputs;
import carleman.app.internal.job.CsvTable;
import carleman.app.internal.job.Output;
import carleman.app.internal.job.PictureWriter;
import carleman.app.internal.job.ResultSummary;
import carleman.app.internal.report.Page;
import carleman.app.internal.report.ResultPictures;
import carleman.forward.Image;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.CancellablePool;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Everything that a run derives from its images: it registers and averages them, corrects them for the light, unmixes
 * them and measures their regions. It holds one time point at a time.
 */
final class SeriesAnalysis {
    private static final String AVERAGE = "average";

    private final Experiment experiment;
    private final AnalysisSections sections;
    private final Output output;
    private final Optional<MotionResults> motion;
    private final Optional<ImageStack> averages;
    private final Optional<FluenceResults> fluence;
    private final Optional<SpectralResults> spectral;
    private final RegionTable regions;

    SeriesAnalysis(Experiment experiment, Output output) throws IOException {
        this.experiment = experiment;
        this.output = output;
        sections = experiment.analysis();
        motion = sections.registers() ? Optional.of(new MotionResults(experiment)) : Optional.empty();
        averages = sections.averaged() > 1
                ? Optional.of(ImageStack.startOfSweeps(output, AVERAGE + ".npy", experiment))
                : Optional.empty();
        fluence = sections.fluence().isPresent()
                ? Optional.of(new FluenceResults(experiment, sections.fluence().get(), output))
                : Optional.empty();
        spectral = experiment.unmix().isPresent()
                ? Optional.of(new SpectralResults(experiment, output))
                : Optional.empty();
        regions = new RegionTable(experiment);
    }

    /** Returns the names of all files that it may write. */
    static List<String> names(RunInputs inputs) {
        Configuration config = inputs.config();
        boolean isLit = config.get("fluence").isPresent();
        List<String> names = new ArrayList<>();
        inputs.unmix().ifPresent(unmix -> names.addAll(SpectralResults.names(unmix, isLit)));
        Map.of(
                        "motion", List.of(MotionResults.FILE),
                        "average", List.of(AVERAGE + ".npy"),
                        "fluence",
                                FluenceResults.ARRAYS.stream()
                                        .map(name -> name + ".npy")
                                        .toList(),
                        "regions", List.of(RegionCourse.FILE, RegionCourse.PLOT))
                .forEach((key, files) -> names.addAll(config.get(key).isPresent() ? files : List.of()));
        return names.stream().sorted().toList();
    }

    /** Returns the image to store for the next frame. */
    Image register(Image image, ResultSummary facts) {
        return motion.map(results -> results.register(image, facts.hasSignal())).orElse(image);
    }

    /** Reads the complete image.npy back, and writes all that follows from it. */
    void finish(List<ResultSummary> frames) throws IOException {
        if (motion.isPresent()) {
            motion.get().finish(output);
        }
        if (arrays().isEmpty() && sections.regions().isEmpty()) {
            return;
        }
        ImageStack images = new ImageStack(output, "image.npy", experiment.pixels());
        for (int index = 0; index < sections.timePoints(); index++) {
            CancellablePool.checkpoint();
            TimePoint point = TimePoint.read(
                    index,
                    experiment,
                    images,
                    frames,
                    position -> motion.isPresent() && motion.get().isSpoiled(position));
            if (averages.isPresent()) {
                averages.get().append(point.images(), sections.sweeps().length());
            }
            CorrectedSweep sweep =
                    fluence.isPresent() ? fluence.get().add(point) : CorrectedSweep.of(point, Optional.empty());
            regions.add(sweep, spectral.isPresent() ? spectral.get().add(sweep) : List.of());
        }
        if (!sections.regions().isEmpty()) {
            output.write(RegionCourse.FILE, CsvTable.text(regions.rows()));
        }
    }

    /** Returns the names of the arrays that it writes, each of which has a .npy file. */
    List<String> arrays() {
        return Stream.of(
                        averages.map(any -> List.of(AVERAGE)),
                        fluence.map(any -> FluenceResults.ARRAYS),
                        spectral.map(SpectralResults::arrays))
                .flatMap(Optional::stream)
                .flatMap(List::stream)
                .toList();
    }

    List<Map<String, Object>> regionRows() {
        return regions.rows();
    }

    List<Finding> findings(List<ResultSummary> frames) {
        return Stream.of(
                        motion.map(MotionResults::findings),
                        fluence.map(FluenceResults::findings),
                        spectral.map(results -> results.findings(frames)),
                        Optional.of(regions.findings()))
                .flatMap(Optional::stream)
                .flatMap(List::stream)
                .toList();
    }

    /** Returns what was done, as lines. */
    String describe() {
        return motion.map(MotionResults::describe).orElse("")
                + (averages.isPresent()
                        ? "Averaged each " + sections.averaged() + " "
                                + sections.sweeps().noun() + "s.\n"
                        : "")
                + fluence.map(FluenceResults::describe).orElse("")
                + spectral.map(SpectralResults::describe).orElse("");
    }

    /** Adds its fields of summary.json. */
    void addTo(Map<String, Object> summary) {
        motion.ifPresent(results -> summary.put("motion", results.tree()));
        fluence.ifPresent(results -> summary.put("fluence", results.tree()));
        spectral.ifPresent(results -> summary.put("unmixing", results.tree()));
    }

    void addTo(ImageLayers layers) {
        averages.ifPresent(any -> layers.addOfFrames(AVERAGE));
        spectral.ifPresent(results -> results.addTo(layers));
        fluence.ifPresent(any -> FluenceResults.ARRAYS.forEach(layers::addOfFrames));
    }

    void addTo(Page page, ResultPictures image, RunPictures pictures, PictureWriter writer) throws IOException {
        if (!sections.regions().isEmpty()) {
            new RegionFigures(experiment, regions).addTo(page, writer, image);
        }
        if (spectral.isPresent()) {
            spectral.get().addTo(page, pictures.writeAbsorbers(writer));
        }
        fluence.ifPresent(results -> results.addTo(page, image));
        motion.ifPresent(results -> results.addTo(page));
    }
}
