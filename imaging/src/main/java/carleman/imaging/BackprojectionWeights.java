package carleman.imaging;

import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Optional;

/**
 * The weight of each sensor element at the pixels of a block. In a fine volume the weights vary little across a block
 * but cost more than the sum itself, so they are computed at the corners and interpolated linearly.
 */
final class BackprojectionWeights {
    /**
     * Weights are interpolated for elements that are at least this many diagonals from the block. Each is then accurate
     * to 2 %.
     */
    private static final double FAR = 4;

    /** @param balanced whether to weigh by the {@link LimitedViewWeights} */
    record Rule(SensorLayout.Element[] elements, Optional<DelayAndSum> plain, boolean balanced) {}

    /** Weights at some points, and their sums over the elements so far, with and without their signs. */
    private record WeightSums(
            SensorPixelGeometry geometry, float[] weights, float[] spare, float[] signed, float[] unsigned) {
        static WeightSums of(SensorPixelGeometry geometry) {
            return new WeightSums(geometry, geometry.zeros(), geometry.zeros(), geometry.zeros(), geometry.zeros());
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

    /** The points at which the weights are computed, which are the corners or the pixels themselves. */
    private final WeightSums found;

    private final Optional<LimitedViewWeights> partial;

    BackprojectionWeights(Rule rule, SensorPixelGeometry ofPixels, Optional<SensorPixelGeometry> ofCorners) {
        this.rule = rule;
        pixels = WeightSums.of(ofPixels);
        found = ofCorners.map(WeightSums::of).orElse(pixels);
        partial = bySolidAngle() && rule.balanced
                ? Optional.of(LimitedViewWeights.of(found.geometry, rule.elements))
                        .filter(LimitedViewWeights::matters)
                : Optional.empty();
    }

    boolean bySolidAngle() {
        return rule.plain.isEmpty() && rule.elements.length > 0 && rule.elements[0].normal().length > 0;
    }

    private boolean interpolates() {
        return found.weights != pixels.weights;
    }

    /** Computes the distances to an element, and returns its weights in an array that the next call overwrites. */
    float[] face(SensorLayout.Element element) {
        weigh(found, element);
        partial.ifPresent(view -> view.weights(found.geometry, found.spare));
        if (interpolates() && !found.geometry.reach().isBeyond(FAR)) {
            weigh(pixels, element);
            if (partial.isPresent()) {
                pixels.geometry.interpolate(found.spare, pixels.spare);
            }
            return balanced(pixels);
        }
        balanced(found);
        if (interpolates()) {
            pixels.geometry.aim(element);
            pixels.geometry.interpolate(found.weights, pixels.weights);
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
        sums.geometry.face(element);
        if (bySolidAngle()) {
            sums.geometry.angles(element, weights);
        } else if (window.needsNormals()) {
            sums.geometry.along(element.normal(), 1 / Tensors.norm(element.normal()), weights);
            for (int i = 0; i < weights.length; i++) {
                weights[i] = (float) window.weight(Math.abs(weights[i]));
            }
        } else {
            Arrays.fill(weights, 1);
        }
    }

    /** Returns the sum of each pixel's weights, or that of their magnitudes. */
    float[] sums(boolean unsigned) {
        float[] sums = pixels.geometry.zeros();
        if (interpolates()) {
            pixels.geometry.interpolate(unsigned ? found.unsigned : found.signed, sums);
        }
        SensorPixelGeometry.add(unsigned ? pixels.unsigned : pixels.signed, sums);
        return sums;
    }
}
