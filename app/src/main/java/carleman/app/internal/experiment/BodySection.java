package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Property;
import carleman.forward.ScalarField;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads {@code medium.body}, which is a region with its own sound speed. */
final class BodySection {
    /**
     * The width of the Gaussian that blurs a stated outline, in half-widths of the box. No method resolves a sharp jump
     * in speed.
     */
    private static final double BLUR = 0.01;

    /** The number of sample points with which that blur is computed. */
    private static final int SHIFTS = 24;

    private BodySection() {}

    static boolean isPresent(Configuration config) {
        return config.get("medium.body").isPresent();
    }

    /** Returns whether the speed of the body is to be found at every point. */
    static boolean isMapped(Configuration config) {
        return MediumSection.isWord(config.get(SoundSpeeds.BODY), "map");
    }

    /** Returns the keys that must be found from the data, because they are absent, {@code auto} or {@code map}. */
    static List<String> unknown(Configuration config) {
        return Stream.of("medium.body.sound_speed", "medium.body.outline")
                .filter(key -> isPresent(config))
                .filter(key -> !config.get(key).isPresent()
                        || MediumSection.isAuto(config.get(key))
                        || (key.equals(SoundSpeeds.BODY) && isMapped(config)))
                .toList();
    }

    static OptionalDouble speed(Configuration config) {
        String key = "medium.body.sound_speed";
        return unknown(config).contains(key)
                ? OptionalDouble.empty()
                : OptionalDouble.of(config.get(key).positive(Quantity.SPEED));
    }

    /** Returns a field that is 1 inside the body and 0 in the bath, if the outline is stated. */
    static Optional<ScalarField> share(Configuration config, Box box) {
        return share(config.get("medium.body.outline"), box);
    }

    /** Reads any outline likewise. */
    static Optional<ScalarField> share(ConfigValue setting, Box box) {
        if (!setting.isPresent() || MediumSection.isAuto(setting)) {
            return Optional.empty();
        }
        ScalarField level = setting.field(box, Quantity.NUMBER);
        Property range = setting.blame(() -> Property.varying(level, box));
        // A mask, or a formula with values from 0 to 1, is thresholded at half its maximum.
        boolean isMask = range.least() >= 0 && (setting.isArray() || Math.abs(range.greatest() - 1) < 0.01);
        double threshold = isMask ? range.greatest() / 2 : 0;
        if (!(range.greatest() > threshold)) {
            throw setting.error(
                    "no point of the domain lies in the body. Give a mask, or a formula in SI units that is true or positive inside, such as hypot(x, y) < 0.01.");
        }

        if (range.least() <= threshold
                && IntStream.range(0, 2 * box.dimension())
                        .allMatch(side -> Arrays.stream(
                                        level.sample(Grid.of(box, 33).side(side)))
                                .allMatch(value -> value > threshold))) {
            throw setting.error(
                    "this puts the body around the bath. It must be true or positive inside the body, so reverse it.");
        }
        return Optional.of(blurred(level, threshold, BLUR * box.halfWidth()));
    }

    private static ScalarField blurred(ScalarField level, double threshold, double width) {
        return coordinates -> {
            double[] share = new double[0];
            for (int shift = 0; shift < SHIFTS; shift++) {
                double[] offset = offset(shift, coordinates.length);
                double[][] moved = new double[coordinates.length][];
                Arrays.setAll(
                        moved,
                        a -> Arrays.stream(coordinates[a])
                                .map(x -> x + width * offset[a])
                                .toArray());
                double[] inside = Arrays.stream(level.sample(moved))
                        .map(value -> value > threshold ? 1.0 / SHIFTS : 0)
                        .toArray();
                share = shift == 0 ? inside : Tensors.sum(share, 1, inside);
            }
            return share;
        };
    }

    /**
     * Returns one of a fixed set of points that sample a unit Gaussian. They are opposite pairs on a golden-angle
     * spiral.
     */
    private static double[] offset(int shift, int dimension) {
        int pair = shift / 2;
        double radius = (shift % 2 * 2 - 1) * Math.sqrt(-dimension * Math.log((pair + 0.5) / (SHIFTS / 2)));
        double angle = Math.PI * (3 - Math.sqrt(5)) * pair;
        double z = dimension == 2 ? 0 : (pair * 5 % (SHIFTS / 2) + 0.5) / (SHIFTS / 2);
        double across = radius * Math.sqrt(1 - z * z);
        return new double[] {across * Math.cos(angle), across * Math.sin(angle), radius * z};
    }
}
