package carleman.app.internal.run;

import carleman.app.internal.config.Documents;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.FluenceSection;
import carleman.app.internal.job.Output;
import carleman.app.internal.report.Axis;
import carleman.app.internal.report.ColorMap;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.HeatMap;
import carleman.app.internal.report.Page;
import carleman.app.internal.report.ResultPictures;
import carleman.forward.Image;
import carleman.imaging.check.Finding;
import carleman.imaging.spectra.DiffuseLight;
import carleman.imaging.spectra.Fluence;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the fluence of each time point of a run, and writes it with the corrected images. */
final class FluenceResults {
    static final List<String> ARRAYS = List.of("fluence", "corrected");

    /**
     * An adjustment of the attenuation by more than this fraction is reported. With the true coefficients, the error of
     * the outline and uneven organs led to adjustments of up to 7 % in simulated bodies.
     */
    private static final double MISSTATED = 0.08;

    /** A trend beyond this exponent is reported. Unadjusted, it stood for an error of about 0.1 in a deep sO₂. */
    private static final double UNEVEN = 0.1;

    private final Experiment experiment;
    private final FluenceSection section;
    private final ImageStack fluences;
    private final ImageStack corrected;

    /** The light in the body, which is sought once, in the first time point that has images. */
    private Optional<DiffuseLight> light = Optional.empty();

    private Optional<Image> body = Optional.empty();
    private Optional<Image> firstFluence = Optional.empty();
    private boolean isPrepared;
    private String failure = "";

    /** The adjustment and the remaining trend of each time point, or NaN. */
    private final List<Double> attenuations = new ArrayList<>();

    private final List<Double> trends = new ArrayList<>();

    FluenceResults(Experiment experiment, FluenceSection section, Output output) throws IOException {
        this.experiment = experiment;
        this.section = section;
        fluences = ImageStack.startOfSweeps(output, "fluence.npy", experiment);
        corrected = ImageStack.startOfSweeps(output, "corrected.npy", experiment);
    }

    CorrectedSweep add(TimePoint point) throws IOException {
        Optional<DiffuseLight.Estimate> estimate = Optional.empty();
        Optional<Fluence> fluence = Optional.empty();
        if (!point.isMissing() && section instanceof FluenceSection.Diffusion model) {
            prepare(model, point.images());
            estimate = light.map(known -> known.estimate(point.images(), model.wavelengths(), model.adjusts()));
            fluence = estimate.map(DiffuseLight.Estimate::fluence);
        } else if (!point.isMissing() && section instanceof FluenceSection.Given map) {
            fluence = Optional.of(map.on(experiment.pixels()));
        }
        attenuations.add(estimate.map(DiffuseLight.Estimate::attenuation).orElse(Double.NaN));
        trends.add(estimate.map(found -> found.trend().orElse(Double.NaN)).orElse(Double.NaN));
        if (firstFluence.isEmpty()) {
            firstFluence = fluence.map(Fluence::mean);
        }
        CorrectedSweep sweep = CorrectedSweep.of(point, fluence);
        int count = experiment.analysis().sweeps().length();
        fluences.append(fluence.map(Fluence::maps).orElse(List.of()), count);
        corrected.append(fluence.isPresent() ? sweep.images() : List.of(), count);
        return sweep;
    }

    private void prepare(FluenceSection.Diffusion model, List<Image> images) {
        if (isPrepared) {
            return;
        }
        isPrepared = true;
        body = model.body(images, experiment.sensors(), experiment.speeds().share());
        try {
            light = body.map(found -> DiffuseLight.in(found, model.tissue(), model.side()));
            failure = body.isEmpty() ? "the image shows no solid body." : "";
        } catch (IllegalArgumentException unlit) {
            failure = String.valueOf(unlit.getMessage());
        }
    }

    /** Returns the median of the values that are known, or NaN. */
    private static double median(List<Double> values) {
        double[] known = values.stream()
                .mapToDouble(value -> value)
                .filter(Double::isFinite)
                .toArray();
        return known.length == 0 ? Double.NaN : Tensors.median(known);
    }

    List<Finding> findings() {
        if (!failure.isEmpty()) {
            return List.of(new Finding(
                    "fluence",
                    "The images were not corrected for the light, because " + failure + " "
                            + FluenceSection.STATE_OUTLINE,
                    Map.of(),
                    true));
        }
        if (!(section instanceof FluenceSection.Diffusion model) || light.isEmpty()) {
            return List.of();
        }
        double attenuation = median(attenuations);
        double trend = median(trends);
        if (Double.isNaN(trend)) {
            return List.of(Finding.of(
                    "fluence",
                    "The images do not show the body's background, which noise or a band-pass has removed. The"
                            + " fluence is therefore that of a uniform body with the stated coefficients, and could"
                            + " not be checked. Read any sO₂ together with its range."));
        }
        if (Math.abs(trend) > UNEVEN) {
            return List.of(Finding.of("fluence", uneven(model, trend)).with("trend", trend));
        }
        return Math.abs(attenuation - 1) > MISSTATED
                ? List.of(Finding.of("fluence", misstated(model.tissue(), attenuation))
                        .with("attenuation", attenuation))
                : List.of();
    }

    private static String misstated(DiffuseLight.Tissue tissue, double attenuation) {
        return "The body's background fades " + (attenuation < 1 ? "more slowly" : "faster")
                + " with depth than the stated coefficients imply, so the attenuation was adjusted to "
                + Math.round(100 * attenuation)
                + " % of theirs. At the stated absorption, that is a scattering of about "
                + Units.text(tissue.scattering() * attenuation * attenuation, 2)
                + " per metre. Check both values. If they are right, and the tissue itself changes with depth, set"
                + " `fluence.adjust: false`.";
    }

    private static String uneven(FluenceSection.Diffusion model, double trend) {
        return "After the correction the body's background still " + (trend < 0 ? "brightens" : "darkens")
                + " with depth, so either the tissue changes with depth or the correction is too "
                + (trend < 0 ? "strong" : "weak") + ". A deep sO₂ may be wrong, so read it together with its range. "
                + (model.adjusts()
                        ? "Check the outline in the report, fluence.side and both coefficients."
                        : "Check both coefficients, or remove `fluence.adjust: false`.");
    }

    /** Returns what was done, as a line, or nothing. */
    String describe() {
        if (section instanceof FluenceSection.Given) {
            return "Divided by the given fluence.\n";
        }
        return light.isEmpty()
                ? ""
                : "Corrected for the diffusion of light, with " + Math.round(100 * median(attenuations))
                        + " % of the stated attenuation.\n";
    }

    /** Returns the same information as summary.json holds it. */
    Map<String, Object> tree() {
        return section instanceof FluenceSection.Given
                ? Documents.of("model", "map")
                : Documents.of("model", "diffusion", "attenuation", attenuations, "trend", trends);
    }

    void addTo(Page page, ResultPictures image) {
        firstFluence.ifPresent(mean -> {
            page.heading("Light");
            page.paragraph(describe().strip());
            body.ifPresent(share -> page.figure(Figure.of(
                    image.outlined("Where the light enters", share),
                    "The outline from which the light diffuses, over the image. It should follow the skin.")));
            double[] levels = Arrays.stream(mean.values()).map(Math::log10).toArray();
            Axis scale = HeatMap.scale("log₁₀ Φ", ColorMap.SEQUENTIAL, levels);
            page.figure(Figure.of(
                    HeatMap.of(
                                    "Fluence",
                                    Image.of(mean.grid(), levels),
                                    image.through(),
                                    image.axes(),
                                    ColorMap.SEQUENTIAL,
                                    new Axis(scale.label(), Math.max(scale.low(), scale.high() - 3), scale.high()))
                            .png(HeatMap.LARGE),
                    "The fluence of the first " + experiment.analysis().sweeps().noun()
                            + ", averaged over any wavelengths."));
        });
    }
}
