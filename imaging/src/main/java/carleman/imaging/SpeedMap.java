package carleman.imaging;

import carleman.forward.Box;
import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.Measurement;
import carleman.forward.Property;
import carleman.forward.ScalarField;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * Finds the sound speed at every point of a body from a 2-D scan of it, with sensors on opposite sides.
 *
 * <p>Opposite views of an absorber together give the travel time along the whole ray through it, so this is
 * transmission tomography with the absorbers as sources. The search starts from the two speeds of {@link BodyFocus}. It
 * then fits bands of rising frequency, and finds the outline and bends the rays anew for each. It allows for an unknown
 * phase and delay of the sensors. Look at {@link #warnings} and {@link #uncertainty} before reading the map.
 */
public final class SpeedMap {
    /**
     * How many wavelengths of each band fit across the body. A contrast of 5 % shifts the first band by a quarter of a
     * wavelength, so the fit skips no cycle. A further band of 28 gained less than 1 m/s on simulated organs.
     */
    private static final double[] WAVES = {5, 8, 13, 20, 20};

    /** The steps of the search in each band. The last one only follows the rays that the one before has bent. */
    private static final int[] STEPS = {25, 30, 35, 40, 15};

    /** A band aliases unless a whole ring has this many sensors for each wavelength across the body. */
    private static final double SENSORS_PER_WAVE = 2 * Math.PI;

    /** The uncertainty needs a gradient for each of its unknowns, so it uses this band, which costs a quarter. */
    private static final double UNCERTAINTY_WAVES = 13;

    /**
     * A map that lowers the misfit by less than this corrects the phases by only 0.03 radians. A uniform medium is then
     * used, for which the reconstruction is faster and more accurate.
     */
    private static final double LEAST_GAIN = 0.002;

    /** A part is undetermined if the data leave more than this fraction of the prior's standard deviation. */
    private static final double UNDETERMINED = 0.5;

    /** A warning appears if this fraction of the body is undetermined. Rings around many vessels gave up to 0.15. */
    private static final double MOST_UNDETERMINED = 0.25;

    private final FocusMetric metric;
    private final BodyFocus.Known known;
    private final Interval baths;
    private final BodySegmentation segmentation;
    private final BodyFocus start;
    private final boolean lacksSkin;
    private final SpeedModel model;
    private final Image uncertainty;
    private final double score;

    private SpeedMap(
            FocusMetric metric, BodyFocus.Known known, Interval baths, Interval bodies, DoubleConsumer progress) {
        this.metric = metric;
        this.known = known;
        this.baths = baths;
        segmentation = new BodySegmentation(metric, baths.center());
        start = new BodyFocus(metric, known, baths, bodies, done -> progress.accept(done / 4));
        SpeedModel fitted = SpeedModel.of(start.bathSpeed(), start.bodySpeed(), start.share(), segmentation.box());
        Optional<ScalarField> hull =
                known.share().isPresent() ? Optional.empty() : segmentation.hullWithoutSkin(fitted.medium());
        lacksSkin = hull.isPresent();
        Optional<ScalarField> fixed = known.share().or(() -> hull);
        double misfit = 1;
        for (int band = 0; band < WAVES.length; band++) {
            progress.accept(0.25 + 0.75 * band / WAVES.length);
            fitted = fitted.withShare(fixed.isPresent() ? fixed.get() : segmentation.smoothShare(fitted.medium()));
            SpeedMapStage stage = stage(fitted, WAVES[band]);
            double[] change = stage.minimise(STEPS[band]);
            misfit = stage.misfit(change).value();
            fitted = stage.changed(change, bodies);
        }
        double single = known.bathSpeed().orElse(start.singleSpeed());
        SpeedModel uniform = SpeedModel.of(single, single, fitted.share(), segmentation.box());
        model = stage(uniform, WAVES[WAVES.length - 1]).misfit().value() < misfit + LEAST_GAIN ? uniform : fitted;
        Image ratios = SpeedUncertainty.of(stage(model, UNCERTAINTY_WAVES));
        uncertainty = Image.of(ratios.grid(), Tensors.scaled(SpeedUncertainty.PRIOR * model.bath(), ratios.values()));
        score = -metric.at(model.medium());
    }

    /**
     * Runs the search on the frame that {@link BodyFocus#search} would use. The arguments are the same, but a known
     * speed of the body is only the value at which the search starts.
     *
     * @throws IllegalArgumentException if the domain is 3-D, the sensors have no opposite views, or there is no absorber
     */
    public static SpeedMap search(
            List<? extends Measurement> frames,
            Box domain,
            BodyFocus.Known known,
            Interval baths,
            Interval bodies,
            DoubleConsumer progress) {
        if (domain.dimension() != 2) {
            throw new IllegalArgumentException(
                    "a map of the sound speed can be found only in 2-D. Find one speed for the body instead.");
        }
        FocusMetric metric = new FocusMetric(frames, domain, baths);
        SensorLayout layout = metric.layout();
        if (!layout.surroundsWithOppositeViews()) {
            throw new IllegalArgumentException(
                    "a map of the sound speed needs opposite views, as on a ring or an arc of over 200°, but the sensors lie on "
                            + layout.describe() + ". Find one speed for the body instead, or give a known map.");
        }
        return new SpeedMap(metric, known, baths, bodies, progress);
    }

    /** Prepares the fit of a band, or of the highest one below it that the traces and the sensors resolve. */
    private SpeedMapStage stage(SpeedModel from, double waves) {
        BodyRegion body = BodyRegion.of(from.share(), metric.layout(), segmentation.box())
                .orElseThrow(() -> new IllegalArgumentException(
                        "the image shows no body whose sound speed could be mapped. Check the data and the outline."));
        List<SensorLayout.Element> elements = metric.layout().elements();
        double sensors =
                elements.size() / SensorLayout.view(elements, body.box().center());
        double recorded = Math.min(metric.band() * body.diameter() / from.bath(), sensors / SENSORS_PER_WAVE);
        // Without a skin, a delay would stand in for the tissue beyond the outline, and leave the image out of focus.
        SpeedMapStage.Timing timing = known.bathSpeed().isEmpty()
                ? SpeedMapStage.Timing.BATH
                : lacksSkin ? SpeedMapStage.Timing.NONE : SpeedMapStage.Timing.DELAY;
        return new SpeedMapStage(metric.traces(), from, body, Math.max(1, Math.min(waves, recorded)), timing);
    }

    /** Returns the map, with the bath's speed as its background. */
    public Property soundSpeed() {
        return Property.varying(model.speeds(), model.contrast().grid().box());
    }

    /** Returns the bath's speed. */
    public double bathSpeed() {
        return model.bath();
    }

    /** Returns the outline, which is 1 inside the body and 0 in the bath. */
    public ScalarField share() {
        return model.share();
    }

    /**
     * Returns the standard deviation of the speed, averaged over an eighth of the body's width, and 0 in the bath.
     * Where the data say nothing it is 3 % of the speed. It does not include the error of the outline.
     */
    public ScalarField uncertainty() {
        return coordinates -> Tensors.multiply(uncertainty.sample(coordinates), model.shares(coordinates));
    }

    /** Returns the uncertainty above which a part of the map counts as undetermined. */
    public double uncertaintyLimit() {
        return UNDETERMINED * SpeedUncertainty.PRIOR * model.bath();
    }

    /** Returns the fraction of the body that the data do not determine. */
    public double undetermined() {
        double[] shares = model.shares(uncertainty.grid().coordinates());
        return IntStream.range(0, shares.length)
                        .filter(i -> uncertainty.values()[i] > uncertaintyLimit())
                        .mapToDouble(i -> shares[i])
                        .sum()
                / Arrays.stream(shares).sum();
    }

    /** Returns how well opposite views correlate through the map, as {@link BodyFocus#score} measures it. */
    public double score() {
        return score;
    }

    /** Returns the best two speeds, from which the search started. */
    public BodyFocus twoSpeeds() {
        return start;
    }

    /** Returns warnings about the result, as sentences. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (lacksSkin) {
            warnings.add(
                    "The image shows no skin around a body, so the map of sound speeds covers only the region between the absorbers, and is unreliable near its edge. Give medium.body.outline.");
        }
        if (undetermined() > MOST_UNDETERMINED) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "The data do not determine the sound speed in %.0f %% of the body, because too few sharp absorbers there are seen clearly from opposite sides. The map may still focus the image, but do not read those parts of it as organs.",
                    100 * undetermined()));
        }
        if (known.bathSpeed().isEmpty()) {
            warnings.addAll(BodyFocus.bathWarnings(model.bath(), baths));
        }
        return warnings;
    }
}
