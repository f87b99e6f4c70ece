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

/** Reads the body: a second sound speed, inside an outline. */
final class BodySection {
    /**
     * A jump is resolved by no method, so a stated outline is blurred by a Gaussian this wide, in half-widths of the
     * box.
     */
    private static final double BLUR = 0.01;

    /** The points over which that blur averages. */
    private static final int SHIFTS = 24;

    private BodySection() {}

    static boolean isPresent(Configuration config) {
        return config.get("medium.body").isPresent();
    }

    /** Returns the keys that are left to the data. A speed or an outline that is not given is. */
    static List<String> unknown(Configuration config) {
        return Stream.of("medium.body.sound_speed", "medium.body.outline")
                .filter(key ->
                        isPresent(config) && (!config.get(key).isPresent() || MediumSection.isAuto(config.get(key))))
                .toList();
    }

    static OptionalDouble speed(Configuration config) {
        String key = "medium.body.sound_speed";
        return unknown(config).contains(key)
                ? OptionalDouble.empty()
                : OptionalDouble.of(config.get(key).positive(Quantity.SPEED));
    }

    /** Returns the body's share of each point, if its outline is stated. */
    static Optional<ScalarField> share(Configuration config, Box box) {
        ConfigValue setting = config.get("medium.body.outline");
        if (unknown(config).contains("medium.body.outline")) {
            return Optional.empty();
        }
        ScalarField level = setting.field(box, Quantity.NUMBER);
        Property range = setting.blame(() -> Property.varying(level, box));
        // A mask, or a formula that runs from 0 to 1, is cut at half its height.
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

    /** Returns one of the points of a unit Gaussian: pairs of opposite ones, on a golden spiral. */
    private static double[] offset(int shift, int dimension) {
        int pair = shift / 2;
        double radius = (shift % 2 * 2 - 1) * Math.sqrt(-dimension * Math.log((pair + 0.5) / (SHIFTS / 2)));
        double angle = Math.PI * (3 - Math.sqrt(5)) * pair;
        double z = dimension == 2 ? 0 : (pair * 5 % (SHIFTS / 2) + 0.5) / (SHIFTS / 2);
        double across = radius * Math.sqrt(1 - z * z);
        return new double[] {across * Math.cos(angle), across * Math.sin(angle), radius * z};
    }
}
