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
 * The weighted mean, at each pixel, of the sensors' profiles at its travel time. It takes a few lines of pixels for one sensor
 * after another, so that a profile stays in the cache and the geometry is vectorised.
 *
 * @param balanced whether to weigh by the {@link PartialView}
 * @param parts one set of profiles [sensor, sample], or two in quadrature, whose magnitude is then taken
 */
record Summation(
        SensorLayout layout,
        SensorLayout.Element[] elements,
        Optional<DelayAndSum> plain,
        boolean balanced,
        double[][] parts,
        int samples,
        double samplesPerLength) {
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
                            lines.get(i).add(element.sensor() * samples, distances, weights);
                        }
                    }
                    for (int i = 0; i < lines.size() * along.length; i++) {
                        image[first * along.length + i] =
                                lines.get(i / along.length).mean(i % along.length);
                    }
                });
        return image;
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
            totals = new double[sum.parts.length][along.length];
            energy = new double[along.length];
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
            double[] normal = element.normal().length == 0 ? new double[last + 1] : element.normal();
            double square = Double.MIN_NORMAL;
            double facing = 0;
            for (int axis = 0; axis < last; axis++) {
                double offset = element.position()[axis] - across[axis];
                square += offset * offset;
                facing += offset * normal[axis];
            }
            geometry(along, element.position()[last], square, facing, normal[last], distances, weights);
            if (!sum.bySolidAngle()) {
                double area = Tensors.norm(normal);
                Arrays.setAll(
                        weights,
                        i -> window.needsNormals() ? window.weight(Math.abs(weights[i]) * distances[i] / area) : 1);
            } else if (last == 2) {
                Arrays.setAll(weights, i -> weights[i] / distances[i]);
            }
            double[] point = point(0);
            for (int i = 0; i < views.length; i++) {
                point[last] = along[i];
                weights[i] *= views[i].weight(point, element.position(), distances[i]);
            }
        }

        /** Writes r, and n·r / r². */
        private static void geometry(
                double[] along,
                double origin,
                double square,
                double facing,
                double normal,
                double[] distances,
                double[] weights) {
            for (int i = 0; i < along.length; i++) {
                double offset = origin - along[i];
                distances[i] = Math.sqrt(square + offset * offset);
                weights[i] = (facing + offset * normal) / (square + offset * offset);
            }
        }

        /** Adds the profile that starts at an index, read at each pixel's length of way. */
        void add(int start, double[] ways, double[] weights) {
            for (int part = 0; part < totals.length; part++) {
                read(sum.parts[part], start, ways, weights, totals[part]);
            }
            for (int i = 0; i < weights.length; i++) {
                view[i] += weights[i];
                unsigned[i] += Math.abs(weights[i]);
            }
        }

        private void read(double[] profiles, int start, double[] ways, double[] weights, double[] total) {
            double rate = sum.samplesPerLength;
            double end = sum.samples - 1;
            boolean coherence = window.coherence();
            for (int i = 0; i < ways.length; i++) {
                double delay = ways[i] * rate;
                if (delay >= 0 && delay < end) {
                    int at = (int) delay;
                    double value =
                            profiles[start + at] + (delay - at) * (profiles[start + at + 1] - profiles[start + at]);
                    total[i] += weights[i] * value;
                    if (coherence) {
                        energy[i] += weights[i] * value * value;
                    }
                }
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
            return energy[i] > 0 ? mean * (mean * mean * view[i] / energy[i]) : mean;
        }
    }
}
