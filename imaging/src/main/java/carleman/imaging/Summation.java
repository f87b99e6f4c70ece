package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.internal.sensors.Bricks;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.RayTable;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The weighted mean, at each pixel, of the sensors' profiles at its travel time.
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

    double[] over(Grid pixels, RayTable detours) {
        Bricks bricks = parts.get(0).bricks(pixels, speed);
        double[] image = new double[Math.toIntExact(pixels.size())];
        IntStream.range(0, bricks.count()).parallel().mapToObj(bricks::get).forEach(brick -> {
            int[] nodes = brick.nodes(layout::encloses);
            if (Arrays.stream(nodes).anyMatch(node -> node >= 0)) {
                Sums sums = new Sums(this, new Bearings(bricks, brick), detours.reader(bricks, brick));
                Arrays.stream(elements).forEach(sums::add);
                for (int i = 0; i < nodes.length; i++) {
                    if (nodes[i] >= 0) {
                        image[nodes[i]] = parts.get(0).unit() * sums.mean(i);
                    }
                }
            }
        });
        return image;
    }

    private boolean bySolidAngle() {
        return plain.isEmpty() && elements.length > 0 && elements[0].normal().length > 0;
    }

    /** The sums of one brick. */
    private static final class Sums {
        private final Summation sum;
        private final DelayAndSum window;
        private final Bearings bearings;
        private final RayTable.Reader detours;
        private final Optional<PartialView> partial;
        private final float[][] totals;
        private final float[] weights;
        private final float[] values;
        private final float[] energy;
        private final float[] view;
        private final float[] unsigned;

        Sums(Summation sum, Bearings bearings, RayTable.Reader detours) {
            this.sum = sum;
            this.bearings = bearings;
            this.detours = detours;
            window = sum.plain.orElse(DelayAndSum.PLAIN);
            partial = sum.bySolidAngle() && sum.balanced
                    ? Optional.of(PartialView.of(bearings, sum.elements)).filter(PartialView::matters)
                    : Optional.empty();
            weights = bearings.zeros();
            values = bearings.zeros();
            energy = bearings.zeros();
            view = bearings.zeros();
            unsigned = bearings.zeros();
            totals = new float[sum.parts.size()][weights.length];
        }

        /** Adds an element's profile, read at each pixel's length of way. */
        void add(SensorLayout.Element element) {
            bearings.face(element);
            weigh(element);
            tally(weights, view, unsigned);
            bearings.travel(element.sensor(), detours, sum.parts.get(0));
            for (int part = 0; part < totals.length; part++) {
                bearings.reach().read(sum.parts.get(part).values()[element.sensor()], values);
                Bearings.addProduct(weights, values, totals[part]);
                if (window.coherence()) {
                    Bearings.multiply(values, values);
                    Bearings.addProduct(weights, values, energy);
                }
            }
        }

        private void weigh(SensorLayout.Element element) {
            if (sum.bySolidAngle()) {
                bearings.angles(element, weights);
            } else if (window.needsNormals()) {
                bearings.along(element.normal(), 1 / Tensors.norm(element.normal()), weights);
                for (int i = 0; i < weights.length; i++) {
                    weights[i] = (float) window.weight(Math.abs(weights[i]));
                }
            } else {
                Arrays.fill(weights, 1);
            }
            if (partial.isPresent()) {
                partial.get().weights(bearings, values);
                Bearings.multiply(weights, values);
            }
        }

        private static void tally(float[] weights, float[] view, float[] unsigned) {
            for (int i = 0; i < weights.length; i++) {
                view[i] += weights[i];
                unsigned[i] += Math.abs(weights[i]);
            }
        }

        double mean(int i) {
            // Weights that mostly cancel are those of a point outside the surface.
            if (Math.abs(view[i]) <= unsigned[i] / 2) {
                return 0;
            }
            double whole = sum.bySolidAngle() && sum.layout instanceof FlatLayout
                    ? Math.copySign(Math.PI * (bearings.dimension() - 1), view[i])
                    : view[i];
            double mean =
                    totals.length > 1 ? Math.hypot(totals[0][i], totals[1][i]) / Math.abs(whole) : totals[0][i] / whole;
            return window.coherence() && energy[i] > 0 ? mean * (mean * mean * view[i] / energy[i]) : mean;
        }
    }
}
