package carleman.imaging;

import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;

/**
 * Weights for a pixel that sees some edges from both sides and others from one, after Paltauf, Nuster and Burgholzer,
 * "Weight factors for limited angle photoacoustic tomography". The weights of two opposite directions add up to 1, and
 * fall to 0 at the gap. The view is taken to be a cap about its mean direction.
 *
 * @param axis the mean direction, over the cosine at which the gap begins
 * @param strength 1 for a cap, and less for a view whose gaps lie on all sides
 */
record PartialView(double[] axis, double strength) {
    /** Counts all directions alike. */
    static final PartialView EVEN = new PartialView(new double[0], 0);

    static PartialView from(double[] point, SensorLayout.Element[] elements) {
        double view = 0;
        double[] mean = new double[point.length];
        for (SensorLayout.Element element : elements) {
            double share = element.seenFrom(point);
            double square = Double.MIN_NORMAL;
            for (int a = 0; a < point.length; a++) {
                square += (element.position()[a] - point[a]) * (element.position()[a] - point[a]);
            }
            double perLength = share / Math.sqrt(square);
            for (int a = 0; a < point.length; a++) {
                mean[a] += perLength * (element.position()[a] - point[a]);
            }
            view += share;
        }
        double length = Tensors.norm(mean);
        if (!(view > 0.5 && view < SensorLayout.WHOLE_VIEW && length > 0)) {
            return EVEN;
        }
        boolean planar = point.length == 2;
        double rim = planar ? -Math.cos(Math.PI * view) : 2 * view - 1;
        double ofCap = planar ? Math.sin(Math.PI * view) / Math.PI : view * (1 - view);
        return new PartialView(Tensors.scaled(1 / (length * rim), mean), Math.min(1, length / ofCap));
    }

    /** Returns twice the weight of a sensor at a distance from the pixel. */
    double weight(double[] point, double[] sensor, double distance) {
        double along = 0;
        for (int a = 0; a < axis.length; a++) {
            along += axis[a] * (sensor[a] - point[a]);
        }
        return 1 + strength * Math.max(-1, Math.min(1, along / distance));
    }
}
