package carleman.imaging;

import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Optional;

/**
 * How much each element counts at the pixels of a brick. In a fine volume the weights hardly change across a brick, and
 * cost more than the sum itself. There they are found at the corners, and taken to be linear between them.
 */
final class BackprojectionWeights {
    /** An element is far from a brick at this many of its diagonals. Its weight is then linear to two per cent, and their mean far better. */
    private static final double FAR = 4;

    /** @param balanced whether to weigh by the {@link LimitedViewWeights} */
    record Rule(SensorLayout.Element[] elements, Optional<DelayAndSum> plain, boolean balanced) {}

    /** Weights at some points, and their sums over the elements so far, with and without their signs. */
    private record WeightSums(
            SensorPixelGeometry bearings, float[] weights, float[] spare, float[] signed, float[] unsigned) {
        static WeightSums of(SensorPixelGeometry bearings) {
            return new WeightSums(bearings, bearings.zeros(), bearings.zeros(), bearings.zeros(), bearings.zeros());
        }

        void count() {
            for (int i = 0; i < weights.length; i++) {
                signed[i] += weights[i];
                unsigned[i] += Math.abs(weights[i]);
            }
        }
    }

    private final Rule rule;
    private final WeightSums pixels;

    /** Where the weights are found: at the corners, or at the pixels themselves. */
    private final WeightSums found;

    private final Optional<LimitedViewWeights> partial;

    BackprojectionWeights(Rule rule, SensorPixelGeometry ofPixels, Optional<SensorPixelGeometry> ofCorners) {
        this.rule = rule;
        pixels = WeightSums.of(ofPixels);
        found = ofCorners.map(WeightSums::of).orElse(pixels);
        partial = bySolidAngle() && rule.balanced
                ? Optional.of(LimitedViewWeights.of(found.bearings, rule.elements))
                        .filter(LimitedViewWeights::matters)
                : Optional.empty();
    }

    boolean bySolidAngle() {
        return rule.plain.isEmpty() && rule.elements.length > 0 && rule.elements[0].normal().length > 0;
    }

    private boolean interpolates() {
        return found.weights != pixels.weights;
    }

    /** Takes the pixels' ways to an element, and returns its weights in an array that the next call overwrites. */
    float[] face(SensorLayout.Element element) {
        weigh(found, element);
        partial.ifPresent(view -> view.weights(found.bearings, found.spare));
        if (interpolates() && !found.bearings.reach().isBeyond(FAR)) {
            weigh(pixels, element);
            if (partial.isPresent()) {
                pixels.bearings.interpolate(found.spare, pixels.spare);
            }
            return balanced(pixels);
        }
        balanced(found);
        if (interpolates()) {
            pixels.bearings.aim(element);
            pixels.bearings.interpolate(found.weights, pixels.weights);
        }
        return pixels.weights;
    }

    private float[] balanced(WeightSums sums) {
        if (partial.isPresent()) {
            SensorPixelGeometry.multiply(sums.weights, sums.spare);
        }
        sums.count();
        return sums.weights;
    }

    private void weigh(WeightSums sums, SensorLayout.Element element) {
        DelayAndSum window = rule.plain.orElse(DelayAndSum.PLAIN);
        float[] weights = sums.weights;
        sums.bearings.face(element);
        if (bySolidAngle()) {
            sums.bearings.angles(element, weights);
        } else if (window.needsNormals()) {
            sums.bearings.along(element.normal(), 1 / Tensors.norm(element.normal()), weights);
            for (int i = 0; i < weights.length; i++) {
                weights[i] = (float) window.weight(Math.abs(weights[i]));
            }
        } else {
            Arrays.fill(weights, 1);
        }
    }

    /** Returns the sum of each pixel's weights, or that of their magnitudes. */
    float[] sums(boolean unsigned) {
        float[] sums = pixels.bearings.zeros();
        if (interpolates()) {
            pixels.bearings.interpolate(unsigned ? found.unsigned : found.signed, sums);
        }
        SensorPixelGeometry.add(unsigned ? pixels.unsigned : pixels.signed, sums);
        return sums;
    }
}
