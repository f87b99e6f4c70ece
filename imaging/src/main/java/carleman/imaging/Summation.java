package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.RayTable;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The weighted mean, at each pixel, of the sensors' profiles at its travel time. It takes a few lines of pixels for one
 * sensor after another, so that a profile stays in the cache and the geometry is vectorised.
 *
 * @param balanced whether to weigh by the {@link PartialView}
 * @param parts one set of profiles, or two in quadrature, whose magnitude is then taken
 */
record Summation(
        SensorLayout layout,
        SensorLayout.Element[] elements,
        Optional<DelayAndSum> plain,
        boolean balanced,
        List<Profiles> parts,
        double speed) {
    private static final int LINES_PER_TASK = 8;

    double[] over(Grid pixels, RayTable detours) {
        double[][] across = Points.lines(pixels);
        double[] along = pixels.coordinates()[pixels.dimension() - 1];
        double[] image = new double[across.length * along.length];
        IntStream.range(0, (across.length + LINES_PER_TASK - 1) / LINES_PER_TASK)
                .parallel()
                .forEach(task -> {
                    int first = task * LINES_PER_TASK;
                    List<Line> lines = IntStream.range(first, Math.min(across.length, first + LINES_PER_TASK))
                            .mapToObj(i -> new Line(this, across[i], along))
                            .toList();
                    RayTable.Reader reader = detours.reader();
                    double[] distances = new double[along.length];
                    double[] weights = new double[along.length];
                    for (SensorLayout.Element element : elements) {
                        for (int i = 0; i < lines.size(); i++) {
                            lines.get(i).weigh(element, distances, weights);
                            reader.addTo(element.sensor(), first + i, 1, distances);
                            lines.get(i).add(element.sensor(), distances, weights);
                        }
                    }
                    for (int i = 0; i < lines.size() * along.length; i++) {
                        image[first * along.length + i] =
                                lines.get(i / along.length).mean(i % along.length);
                    }
                });
        return image;
    }

    /**
     * Writes, for a line of pixels, the distance r to an element and the angle n·r / r^d under which it is seen, which
     * is 0 without a normal.
     *
     * @param across the line's coordinates but the last
     */
    static void solidAngles(
            SensorLayout.Element element, double[] across, double[] along, double[] distances, double[] angles) {
        int last = across.length;
        double[] normal = element.normal().length == 0 ? new double[last + 1] : element.normal();
        double square = Double.MIN_NORMAL;
        double facing = 0;
        for (int axis = 0; axis < last; axis++) {
            double offset = element.position()[axis] - across[axis];
            square += offset * offset;
            facing += offset * normal[axis];
        }
        double origin = element.position()[last];
        double slope = normal[last];
        for (int i = 0; i < along.length; i++) {
            double offset = origin - along[i];
            distances[i] = Math.sqrt(square + offset * offset);
            angles[i] = (facing + offset * slope) / (square + offset * offset);
        }
        for (int i = 0; i < along.length && last == 2; i++) {
            angles[i] /= distances[i];
        }
    }

    private boolean bySolidAngle() {
        return plain.isEmpty() && elements.length > 0 && elements[0].normal().length > 0;
    }

    /** The sums of one line of pixels along the last axis. */
    private static final class Line {
        private final Summation sum;
        private final DelayAndSum window;
        private final double[] across;
        private final double[] along;
        private final PartialView[] views;
        private final double[][] totals;
        private final double[] values;
        private final double[] energy;
        private final double[] view;
        private final double[] unsigned;

        Line(Summation sum, double[] across, double[] along) {
            this.sum = sum;
            this.across = across;
            this.along = along;
            window = sum.plain.orElse(DelayAndSum.PLAIN);
            views = new PartialView[sum.bySolidAngle() && sum.balanced ? along.length : 0];
            Arrays.setAll(views, i -> PartialView.from(point(i), sum.elements));
            totals = new double[sum.parts.size()][along.length];
            values = new double[along.length];
            energy = new double[window.coherence() ? along.length : 0];
            view = new double[along.length];
            unsigned = new double[along.length];
        }

        private double[] point(int pixel) {
            double[] point = Arrays.copyOf(across, across.length + 1);
            point[across.length] = along[pixel];
            return point;
        }

        /** Writes the distance and the weight of an element for each pixel. */
        void weigh(SensorLayout.Element element, double[] distances, double[] weights) {
            int last = across.length;
            solidAngles(element, across, along, distances, weights);
            if (!sum.bySolidAngle()) {
                double area = Tensors.norm(element.normal());
                Arrays.setAll(
                        weights,
                        i -> window.needsNormals()
                                ? window.weight(Math.abs(weights[i]) * Math.pow(distances[i], last) / area)
                                : 1);
            }
            double[] point = point(0);
            for (int i = 0; i < views.length; i++) {
                point[last] = along[i];
                weights[i] *= views[i].weight(point, element.position(), distances[i]);
            }
        }

        /** Adds a sensor's profile, read at each pixel's length of way. */
        void add(int sensor, double[] ways, double[] weights) {
            for (int part = 0; part < totals.length; part++) {
                sum.parts.get(part).read(sensor, sum.speed, ways, values);
                double[] total = totals[part];
                for (int i = 0; i < total.length; i++) {
                    total[i] += weights[i] * values[i];
                }
                for (int i = 0; i < energy.length; i++) {
                    energy[i] += weights[i] * values[i] * values[i];
                }
            }
            for (int i = 0; i < weights.length; i++) {
                view[i] += weights[i];
                unsigned[i] += Math.abs(weights[i]);
            }
        }

        double mean(int i) {
            // Weights that mostly cancel are those of a point outside the surface.
            if (!sum.layout.encloses(point(i)) || Math.abs(view[i]) <= unsigned[i] / 2) {
                return 0;
            }
            double whole = sum.bySolidAngle() && sum.layout instanceof FlatLayout
                    ? Math.copySign(Math.PI * across.length, view[i])
                    : view[i];
            double mean =
                    totals.length > 1 ? Math.hypot(totals[0][i], totals[1][i]) / Math.abs(whole) : totals[0][i] / whole;
            return window.coherence() && energy[i] > 0 ? mean * (mean * mean * view[i] / energy[i]) : mean;
        }
    }
}
