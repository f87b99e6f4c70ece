package carleman.app.internal.run;

import carleman.app.internal.config.Documents;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.FluenceSection;
import carleman.app.internal.experiment.UnmixSection;
import carleman.app.internal.job.Findings;
import carleman.app.internal.job.Output;
import carleman.app.internal.job.ResultSummary;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.ImageViewer;
import carleman.app.internal.report.Page;
import carleman.forward.Image;
import carleman.imaging.check.Finding;
import carleman.imaging.spectra.Saturation;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Unmixes the images of a run, one time point at a time, and writes the maps.
 */
final class SpectralResults {
    /** From this condition number on, an error of 1 % in the images can change the concentrations by 30 %. */
    private static final double ILL_CONDITIONED = 30;

    private final Experiment experiment;
    private final UnmixSection unmix;
    private final ImageStack unmixed;

    /** The arrays after the first of {@link #arrays}. */
    private final List<ImageStack> blood = new ArrayList<>();

    private final List<String> statuses = new ArrayList<>();
    private final List<Double> thresholds = new ArrayList<>();
    private int added;
    private boolean isBlank;
    private Optional<Finding> tooDeep = Optional.empty();

    /** The sweeps that lack the image of a wavelength. */
    private final List<Integer> incomplete = new ArrayList<>();

    SpectralResults(Experiment experiment, Output output) throws IOException {
        this.experiment = experiment;
        unmix = experiment.unmix().orElseThrow();
        int count = experiment.analysis().timePoints();
        unmixed = ImageStack.start(
                output,
                "unmixed.npy",
                experiment.pixels(),
                count,
                unmix.components().size());
        for (String name : arrays().subList(1, arrays().size())) {
            blood.add(ImageStack.start(output, name + ".npy", experiment.pixels(), count));
        }
    }

    /** Returns whether sO₂ has a range. The uncertainty of a user's map is not known. */
    static boolean hasRange(Experiment experiment) {
        return experiment.analysis().fluence().orElse(null) instanceof FluenceSection.Diffusion;
    }

    /** Returns the names of the arrays, each of which has a .npy file. */
    List<String> arrays() {
        return arrays(unmix, hasRange(experiment));
    }

    private static List<String> arrays(UnmixSection unmix, boolean hasRange) {
        return List.of("unmixed", "thb", "so2", "so2_low", "so2_high")
                .subList(0, !unmix.hasBlood() ? 1 : hasRange ? 5 : 3);
    }

    /** Returns the names of all files that it may write. */
    static List<String> names(UnmixSection unmix, boolean hasRange) {
        return Stream.concat(
                        arrays(unmix, hasRange).stream().map(name -> name + ".npy"),
                        RunPictures.names(unmix.components(), unmix.hasBlood()).stream())
                .toList();
    }

    /** Unmixes the next time point, and returns the map of each component, or none if a wavelength is missing. */
    List<Image> add(CorrectedSweep sweep) throws IOException {
        boolean isFirst = added++ == incomplete.size();
        List<Image> amounts =
                sweep.point().isMissing() ? List.of() : unmix.unmixing().apply(sweep.images());
        unmixed.append(amounts, unmix.components().size());
        statuses.add(sweep.point().status());
        if (amounts.isEmpty()) {
            incomplete.add(sweep.point().number());
            thresholds.add(Double.NaN);
            for (ImageStack stack : blood) {
                stack.append(stack.blank());
            }
            return amounts;
        }
        if (unmix.hasBlood()) {
            writeBlood(sweep, amounts, isFirst);
        }
        return amounts;
    }

    private void writeBlood(CorrectedSweep sweep, List<Image> amounts, boolean isFirst) throws IOException {
        Image oxygenated = amounts.get(unmix.place("hbo2"));
        Image other = amounts.get(unmix.place("hb"));
        Image total = Image.of(other.grid(), Tensors.sum(oxygenated.values(), 1, other.values()));
        List<Image> measured = sweep.point().images();
        double threshold = unmix.threshold().orElseGet(() -> Saturation.threshold(measured));
        // The correction amplifies noise and streaks with the signal, so the uncorrected images decide what is blank.
        double[] shown =
                saturation(sweep.fluence().isPresent() ? unmix.unmixing().apply(measured) : amounts, threshold);
        double[] so2 = saturation(amounts, 0);
        Arrays.setAll(so2, i -> Double.isNaN(shown[i]) ? Double.NaN : so2[i]);
        blood.get(0).append(total.values());
        blood.get(1).append(so2);
        if (hasRange(experiment)) {
            writeRange(sweep, so2);
        }
        isBlank |= Arrays.stream(so2).allMatch(Double::isNaN);
        thresholds.add(threshold);
        if (isFirst) {
            tooDeep = DepthWarning.of(experiment, measured, so2);
        }
    }

    private double[] saturation(List<Image> amounts, double threshold) {
        return Saturation.of(amounts.get(unmix.place("hbo2")), amounts.get(unmix.place("hb")), threshold);
    }

    /** Writes the least and the greatest sO₂ over the bounds of the fluence. */
    private void writeRange(CorrectedSweep sweep, double[] so2) throws IOException {
        double[] low = sweep.bounds().isEmpty() ? unmixed.blank() : so2.clone();
        double[] high = low.clone();
        for (List<Image> bound : sweep.bounds()) {
            double[] other = saturation(unmix.unmixing().apply(bound), 0);
            Arrays.setAll(low, i -> Math.min(low[i], other[i]));
            Arrays.setAll(high, i -> Math.max(high[i], other[i]));
        }
        blood.get(2).append(low);
        blood.get(3).append(high);
    }

    List<Finding> findings(List<ResultSummary> frames) {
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
                    incomplete.size() + " of " + added
                            + " sweeps cannot be unmixed, because a wavelength has no signal. The maps are NaN there. The first is sweep "
                            + incomplete.get(0) + ". To unmix the other wavelengths, choose them in data.frames.",
                    Map.of("sweeps", List.copyOf(incomplete)),
                    true));
        }
        tooDeep.ifPresent(findings::add);
        return findings;
    }

    /** @param figures the pictures of one sweep */
    void addTo(Page page, List<Figure> figures) {
        page.heading("Absorbers");
        page.paragraph(describe().strip()
                + (experiment.analysis().fluence().isPresent()
                        ? ""
                        : " This assumes the same fluence at all wavelengths, which does not hold deep in tissue.")
                + (added > 1 ? " The pictures show one of " + added + " time points." : ""));
        figures.forEach(page::figure);
    }

    void addTo(ImageLayers layers) {
        if (unmix.hasBlood()) {
            layers.addOfSweeps("so2.npy", ImageViewer.Role.OVERLAY, List.of("sO₂"));
            layers.addOfSweeps("thb.npy", ImageViewer.Role.OTHER, List.of("total haemoglobin"));
            if (hasRange(experiment)) {
                layers.addOfSweeps("so2_low.npy", ImageViewer.Role.OTHER, List.of("sO₂, lower bound"));
                layers.addOfSweeps("so2_high.npy", ImageViewer.Role.OTHER, List.of("sO₂, upper bound"));
            }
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
                thresholds,
                "status",
                statuses);
    }
}
