package carleman.app.internal.run;

import carleman.app.internal.config.Documents;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.UnmixSection;
import carleman.app.internal.job.Findings;
import carleman.app.internal.job.Output;
import carleman.app.internal.job.ResultSummary;
import carleman.app.internal.report.Axis;
import carleman.app.internal.report.ColorMap;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.HeatMap;
import carleman.app.internal.report.ImageViewer;
import carleman.app.internal.report.Page;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.imaging.check.Finding;
import carleman.imaging.spectra.Saturation;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Unmixes the images of a run, one sweep at a time, and writes the maps. The pictures show the first complete sweep.
 */
final class SpectralResults {
    /** From this condition number on, an error of 1 % in the images can change the concentrations by 30 %. */
    private static final double ILL_CONDITIONED = 30;

    /** The noise level of pure noise is estimated as 1, to within about 0.02. */
    private static final double ONLY_NOISE = 0.98;

    private static final int SIZE = 380;

    private record Still(String file, byte[] png, String caption) {}

    private final Experiment experiment;
    private final UnmixSection unmix;
    private final boolean draws;
    private final List<Still> figures = new ArrayList<>();
    private final List<Double> thresholds = new ArrayList<>();
    private final List<ResultSummary> frames;
    private boolean isBlank;

    /** The sweeps that lack the image of a wavelength. */
    private final List<Integer> incomplete = new ArrayList<>();

    private SpectralResults(Experiment experiment, List<ResultSummary> frames, boolean draws) {
        this.frames = frames;
        this.draws = draws;
        this.experiment = experiment;
        unmix = experiment.unmix().orElseThrow();
    }

    /** Returns the names of the arrays, each of which has a .npy file. */
    static List<String> arrays(UnmixSection unmix) {
        return unmix.hasBlood() ? List.of("unmixed", "thb", "so2") : List.of("unmixed");
    }

    /** Returns the names of all its files. */
    static List<String> names(UnmixSection unmix) {
        return Stream.of(
                        arrays(unmix).stream().map(name -> name + ".npy"),
                        arrays(unmix).stream().skip(1).map(name -> name + ".png"),
                        unmix.components().stream().map(SpectralResults::pictureOf))
                .flatMap(names -> names)
                .toList();
    }

    private static String pictureOf(String component) {
        return "unmixed-" + component + ".png";
    }

    /** Unmixes the image.npy that an output holds. */
    static SpectralResults write(Experiment experiment, Output output, List<ResultSummary> frames, boolean draws)
            throws IOException {
        SpectralResults results = new SpectralResults(experiment, frames, draws);
        results.writeMaps(output);
        for (Still figure : results.figures) {
            output.write(figure.file, figure.png);
        }
        return results;
    }

    private void writeMaps(Output output) throws IOException {
        Grid pixels = experiment.pixels();
        int[][] sweeps = unmix.sweeps();
        ImageStack images = new ImageStack(output, "image.npy", pixels);
        ImageStack unmixed = ImageStack.start(
                output, "unmixed.npy", pixels, sweeps.length, unmix.components().size());
        List<ImageStack> blood = unmix.hasBlood()
                ? List.of(
                        ImageStack.start(output, "thb.npy", pixels, sweeps.length),
                        ImageStack.start(output, "so2.npy", pixels, sweeps.length))
                : List.of();
        for (int sweep = 0; sweep < sweeps.length; sweep++) {
            if (Arrays.stream(sweeps[sweep]).anyMatch(position -> lacksSignal(frames.get(position)))) {
                incomplete.add(experiment
                        .illumination()
                        .order()
                        .sweep(experiment.frames().get(sweeps[sweep][0])));
                thresholds.add(Double.NaN);
                for (ImageStack stack : Stream.concat(
                                Collections.nCopies(unmix.components().size(), unmixed).stream(), blood.stream())
                        .toList()) {
                    stack.append(stack.blank());
                }
                continue;
            }
            boolean isShown = draws && figures.isEmpty();
            List<Image> colours =
                    Arrays.stream(sweeps[sweep]).mapToObj(images::read).toList();
            List<Image> amounts = unmix.unmixing().apply(colours);
            for (Image amount : amounts) {
                unmixed.append(amount.values());
            }
            if (unmix.hasBlood()) {
                writeBlood(colours, amounts, blood.get(0), blood.get(1), isShown);
            }
            for (int k = 0; k < amounts.size() && isShown; k++) {
                String name = unmix.components().get(k);
                figures.add(new Still(
                        pictureOf(name),
                        picture(name, amounts.get(k)),
                        "The amount of " + name + ", in the unit of the image divided by that of the table."));
            }
        }
    }

    /** Returns whether a frame has no image, or only one of noise, as when the laser did not fire. */
    private static boolean lacksSignal(ResultSummary frame) {
        return !frame.hasImage()
                || frame.findings().stream()
                        .anyMatch(finding -> finding.code().equals("noise")
                                && Documents.number(finding.details().get("share")) >= ONLY_NOISE);
    }

    private void writeBlood(
            List<Image> colours, List<Image> amounts, ImageStack totals, ImageStack saturations, boolean isShown)
            throws IOException {
        Image oxygenated = amounts.get(unmix.place("hbo2"));
        Image other = amounts.get(unmix.place("hb"));
        Image total = Image.of(other.grid(), Tensors.sum(oxygenated.values(), 1, other.values()));
        double threshold = unmix.threshold().orElseGet(() -> Saturation.threshold(colours));
        double[] so2 = Saturation.of(oxygenated, other, threshold);
        totals.append(total.values());
        saturations.append(so2);
        isBlank |= Arrays.stream(so2).allMatch(Double::isNaN);
        if (isShown) {
            HeatMap map = HeatMap.ofRatio("Oxygen saturation", so2, total, experiment.axes(), new Axis("sO₂", 0, 1));
            figures.add(new Still(
                    "so2.png",
                    map.png(SIZE),
                    "HbO₂ over total haemoglobin"
                            + (total.grid().dimension() == 3
                                    ? ", and in the projections where that total is greatest"
                                    : "")
                            + ". Grey where the total is below " + Units.text(100 * threshold, 2) + " % of its peak."));
            figures.add(new Still("thb.png", picture("Total haemoglobin", total), "The sum of hbo2 and hb."));
        }
        thresholds.add(threshold);
    }

    private byte[] picture(String title, Image amount) {
        return HeatMap.of(
                        title,
                        amount,
                        HeatMap.peak(amount),
                        experiment.axes(),
                        ColorMap.SEQUENTIAL,
                        HeatMap.scale("amount", ColorMap.SEQUENTIAL, amount.values()))
                .png(SIZE);
    }

    List<Finding> findings() {
        List<String> warnings = new ArrayList<>();
        double condition = unmix.unmixing().condition();
        if (condition > ILL_CONDITIONED) {
            warnings.add("At these wavelengths the spectra are very similar: unmixing amplifies errors up to "
                    + Units.text(condition, 2)
                    + " times. Use wavelengths at which they differ more, or fewer components.");
        }
        if (frames.stream()
                        .filter(ResultSummary::hasImage)
                        .map(frame -> frame.settings().get("method"))
                        .distinct()
                        .count()
                > 1) {
            warnings.add(
                    "The frames were reconstructed by different methods, and unmixing would mistake their differences for spectral ones. Name one method.");
        }
        if (isBlank) {
            warnings.add(
                    "In at least one sweep the haemoglobin does not exceed the noise level anywhere, so its sO₂ is blank throughout. Average sweeps, or set unmix.threshold.");
        }
        List<Finding> findings = new ArrayList<>(Findings.of("unmixing", warnings));
        if (!incomplete.isEmpty()) {
            findings.add(new Finding(
                    "unmixing",
                    incomplete.size() + " of " + unmix.sweeps().length
                            + " sweeps cannot be unmixed, because a wavelength has no signal. The maps are NaN there. The first is sweep "
                            + incomplete.get(0) + ". To unmix the other wavelengths, choose them in data.frames.",
                    Map.of("sweeps", List.copyOf(incomplete)),
                    true));
        }
        return findings;
    }

    void addTo(Page page) {
        page.heading("Absorbers");
        page.paragraph(describe().strip()
                + " This assumes the same fluence at all wavelengths, which does not hold deep in tissue."
                + (unmix.sweeps().length > 1
                        ? " These are the first complete one of " + unmix.sweeps().length + " sweeps."
                        : ""));
        figures.forEach(figure -> page.figure(Figure.of(figure.png, figure.caption)));
    }

    void addTo(ImageLayers layers) {
        if (unmix.hasBlood()) {
            layers.addOfSweeps("so2.npy", ImageViewer.Role.OVERLAY, List.of("sO₂"));
            layers.addOfSweeps("thb.npy", ImageViewer.Role.OTHER, List.of("total haemoglobin"));
        }
        layers.addOfSweeps("unmixed.npy", ImageViewer.Role.OTHER, unmix.components());
    }

    /** Returns what was done, as a line. */
    String describe() {
        return "Unmixed into " + String.join(", ", unmix.components()) + (unmix.hasBlood() ? ", with sO₂," : "")
                + " at "
                + Arrays.stream(unmix.wavelengths())
                        .mapToObj(wavelength -> Units.text(1e9 * wavelength, 6))
                        .collect(Collectors.joining(", "))
                + " nm.\n";
    }

    /** Returns the same information as summary.json holds it. */
    Map<String, Object> tree() {
        return Documents.of(
                "components",
                unmix.components(),
                "wavelengths",
                Arrays.stream(unmix.wavelengths()).boxed().toList(),
                "condition",
                unmix.unmixing().condition(),
                "thresholds",
                thresholds);
    }
}
