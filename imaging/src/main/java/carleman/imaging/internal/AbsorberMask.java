package carleman.imaging.internal;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Sensors;
import carleman.forward.internal.sensors.Points;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The pixels of an image that absorb light, and the points that they hide from some viewpoints. */
public final class AbsorberMask {
    /** An absorber reaches half the maximum within this many pixels, which places an edge at half its height. */
    public static final int NEARBY = 3;

    /** The number of viewpoints that suffices, and the fraction of some sensors that must see a point of the bath. */
    public static final int VIEWPOINTS = 32;

    public static final double SEEN = 0.12;

    private final Grid pixels;
    private final int[] shape;
    private final double spacing;
    private final boolean[] absorbs;

    /** @param faintest the value that an absorber must exceed */
    public AbsorberMask(Image image, double faintest) {
        pixels = image.grid();
        shape = pixels.shape();
        spacing = pixels.smallestSpacing();
        double[] values = image.values();
        double[] peaks = values;
        for (int axis = 0; axis < shape.length; axis++) {
            peaks = peaks(peaks, shape[axis], Tensors.size(Arrays.copyOfRange(shape, axis + 1, shape.length)));
        }
        absorbs = new boolean[values.length];
        for (int i = 0; i < values.length; i++) {
            absorbs[i] = values[i] > Math.max(faintest, peaks[i] / 2);
        }
    }

    /** Returns the positions of sensors that are spread evenly over an array. */
    public static List<double[]> viewpoints(Sensors sensors) {
        return IntStream.range(0, VIEWPOINTS)
                .mapToObj(i -> sensors.position((int) ((i + 0.5) * sensors.count() / VIEWPOINTS)))
                .toList();
    }

    public boolean absorbs(int pixel) {
        return absorbs[pixel];
    }

    /** Returns whether a point absorbs, or absorbers leave it visible from less than a fraction of the viewpoints. */
    public boolean hides(double[] point, List<double[]> viewpoints, double fraction) {
        long enough = (long) Math.ceil(fraction * viewpoints.size());
        return viewpoints.stream()
                        .filter(viewpoint -> sees(viewpoint, point))
                        .limit(enough)
                        .count()
                < enough;
    }

    /** Returns the greatest value nearby, along one axis. */
    private static double[] peaks(double[] values, int points, int stride) {
        double[] peaks = values.clone();
        for (int i = 0; i < values.length; i++) {
            int at = i / stride % points;
            for (int other = Math.max(0, at - NEARBY); other <= Math.min(points - 1, at + NEARBY); other++) {
                peaks[i] = Math.max(peaks[i], values[i + (other - at) * stride]);
            }
        }
        return peaks;
    }

    /** Returns whether the straight line from a point to a viewpoint crosses no absorber. */
    private boolean sees(double[] viewpoint, double[] point) {
        double[] way = Points.between(point, viewpoint);
        int steps = (int) (Tensors.norm(way) / spacing) + 1;
        double[] at = new double[shape.length];
        Arrays.setAll(at, a -> (point[a] - pixels.box().axis(a).low()) / pixels.spacing(a) + 0.5);
        Arrays.setAll(way, a -> way[a] / steps / pixels.spacing(a));
        for (int step = 0; step < steps; step++) {
            int flat = 0;
            for (int a = 0; a < at.length; a++) {
                if (at[a] < 0 || at[a] >= shape[a]) {
                    return true;
                }
                flat = flat * shape[a] + (int) at[a];
                at[a] += way[a];
            }
            if (absorbs[flat]) {
                return false;
            }
        }
        return true;
    }
}
