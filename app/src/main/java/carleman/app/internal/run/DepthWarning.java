package carleman.app.internal.run;

import carleman.app.internal.experiment.Experiment;
import carleman.forward.Image;
import carleman.imaging.check.Finding;
import carleman.imaging.spectra.BodyOutline;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Warns of an sO₂ that lies deep in tissue and was not corrected for the light. */
final class DepthWarning {
    /** At this depth in metres the uncorrected sO₂ of simulated mice was wrong by up to 0.05, and at 8 mm by 0.15. */
    private static final double DEEP = 3e-3;

    /** This many pixels of the map must lie that deep, so that isolated ones of noise do not count. */
    private static final int FEWEST_PIXELS = 9;

    private DepthWarning() {}

    /** @param so2 the map of these images, with NaN where it is blank */
    static Optional<Finding> of(Experiment experiment, List<Image> images, double[] so2) {
        if (!experiment.isMeasured()
                || !experiment.units().si()
                || experiment.config().get("fluence").isPresent()) {
            return Optional.empty();
        }
        double[] depths = BodyOutline.of(images).depth(experiment.sensors()).values();
        DoubleStream ofMap = IntStream.range(0, so2.length)
                .filter(i -> !Double.isNaN(so2[i]))
                .mapToDouble(i -> -depths[i])
                .sorted()
                .skip(FEWEST_PIXELS - 1)
                .limit(1)
                .map(negated -> -negated);
        DoubleStream ofRegions = experiment.analysis().regions().stream()
                .mapToDouble(region -> Arrays.stream(region.on(experiment.pixels()))
                        .mapToDouble(i -> depths[i])
                        .average()
                        .orElseThrow());
        double depth = DoubleStream.concat(ofMap, ofRegions).max().orElse(0);
        return Optional.of(Finding.of(
                                "fluence",
                                "sO₂ is given down to " + Math.round(1e3 * depth)
                                        + " mm below the surface, without a correction for the light. Tissue changes"
                                        + " the light's spectrum with depth, which can shift such an sO₂ by 0.1 or more"
                                        + " and hide its changes. Describe the tissue, as with `fluence: {absorption:"
                                        + " 26, scattering: 1000}`. If the object does not attenuate light, set"
                                        + " `fluence.model: none`.")
                        .with("depth", depth))
                .filter(any -> depth > DEEP);
    }
}
