package carleman.imaging;

import carleman.forward.internal.sensors.SensorLayout;
import java.util.stream.IntStream;

/**
 * Weights for pixels that see some edges from both sides and others from one, after Paltauf, Nuster and Burgholzer,
 * "Weight factors for limited angle photoacoustic tomography". The weights of two opposite directions add up to 1, and
 * fall to 0 at the gap. The sensors that a pixel sees are approximated by a spherical cap about its mean direction.
 *
 * @param axes [axis][pixel]: the mean direction, over the cosine at which the gap begins, or zero where all directions
 *     have equal weight
 * @param strengths 1 for a cap, and less for a view whose gaps lie on all sides
 */
record LimitedViewWeights(float[][] axes, float[] strengths) {
    /** Computes the weights for the pixels of a block. */
    static LimitedViewWeights of(SensorPixelGeometry geometry, SensorLayout.Element[] elements) {
        int dimension = geometry.dimension();
        float[] angles = geometry.zeros();
        float[] views = geometry.zeros();
        float[][] means = new float[dimension][views.length];
        for (SensorLayout.Element element : elements) {
            geometry.face(element);
            geometry.angles(element, angles);
            SensorPixelGeometry.add(angles, views);
            for (int a = 0; a < dimension; a++) {
                SensorPixelGeometry.addProduct(angles, geometry.direction(a), means[a]);
            }
        }
        double whole = 2 * Math.PI * (dimension - 1);
        float[] strengths = geometry.zeros();
        for (int i = 0; i < views.length; i++) {
            double view = views[i] / whole;
            double square = 0;
            for (float[] mean : means) {
                square += mean[i] * mean[i];
            }
            double length = Math.sqrt(square);
            double scale = 0;
            if (view > 0.5 && view < SensorLayout.WHOLE_VIEW && length > 0) {
                double rim = dimension == 2 ? -Math.cos(Math.PI * view) : 2 * view - 1;
                double ofCap = dimension == 2 ? Math.sin(Math.PI * view) / Math.PI : view * (1 - view);
                scale = 1 / (length * rim);
                strengths[i] = (float) Math.min(1, length / whole / ofCap);
            }
            for (float[] mean : means) {
                mean[i] *= (float) scale;
            }
        }
        return new LimitedViewWeights(means, strengths);
    }

    /** Returns whether any pixel sees an edge twice. */
    boolean matters() {
        return IntStream.range(0, strengths.length).anyMatch(i -> strengths[i] > 0);
    }

    /** Writes twice the weight of the current element at each pixel. */
    void weights(SensorPixelGeometry geometry, float[] result) {
        geometry.along(axes, result);
        for (int i = 0; i < result.length; i++) {
            // The expression in brackets clamps the dot product with the axis to [−1, 1].
            result[i] = 1 + strengths[i] * (0.5f * (Math.abs(result[i] + 1) - Math.abs(result[i] - 1)));
        }
    }
}
