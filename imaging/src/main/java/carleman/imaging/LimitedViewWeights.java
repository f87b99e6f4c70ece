package carleman.imaging;

import carleman.forward.internal.sensors.SensorLayout;
import java.util.stream.IntStream;

/**
 * Weights for pixels that see some edges from both sides and others from one, after Paltauf, Nuster and Burgholzer,
 * "Weight factors for limited angle photoacoustic tomography". The weights of two opposite directions add up to 1, and
 * fall to 0 at the gap. A pixel's view is taken to be a cap about its mean direction.
 *
 * @param axes [axis][pixel]: the mean direction, over the cosine at which the gap begins, or zero where all directions
 *     count alike
 * @param strengths 1 for a cap, and less for a view whose gaps lie on all sides
 */
record LimitedViewWeights(float[][] axes, float[] strengths) {
    /** Surveys the view of a brick. */
    static LimitedViewWeights of(SensorPixelGeometry bearings, SensorLayout.Element[] elements) {
        int dimension = bearings.dimension();
        float[] angles = bearings.zeros();
        float[] views = bearings.zeros();
        float[][] means = new float[dimension][views.length];
        for (SensorLayout.Element element : elements) {
            bearings.face(element);
            bearings.angles(element, angles);
            SensorPixelGeometry.add(angles, views);
            for (int a = 0; a < dimension; a++) {
                SensorPixelGeometry.addProduct(angles, bearings.direction(a), means[a]);
            }
        }
        double whole = 2 * Math.PI * (dimension - 1);
        float[] strengths = bearings.zeros();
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

    /** Tells whether any pixel sees an edge twice. */
    boolean matters() {
        return IntStream.range(0, strengths.length).anyMatch(i -> strengths[i] > 0);
    }

    /** Writes twice the weight of the element that the pixels face. */
    void weights(SensorPixelGeometry bearings, float[] result) {
        bearings.along(axes, result);
        for (int i = 0; i < result.length; i++) {
            // The product with the axis, held between −1 and 1.
            result[i] = 1 + strengths[i] * (0.5f * (Math.abs(result[i] + 1) - Math.abs(result[i] - 1)));
        }
    }
}
