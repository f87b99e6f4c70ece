package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.internal.sensors.Bricks;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.RayTable;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.ColumnKernels;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The weighted mean, at each pixel, of the sensors' profiles at its travel time.
 *
 * @param balanced whether to weigh by the {@link PartialView}
 * @param parts the profiles of each frame, which are sampled alike, or of one frame in quadrature
 * @param envelope whether they are in quadrature, and their magnitude is taken
 */
record Summation(
        SensorLayout layout,
        SensorLayout.Element[] elements,
        Optional<DelayAndSum> plain,
        boolean balanced,
        List<Profiles> parts,
        boolean envelope,
        double speed) {

    /** With so many frames, a vector of all is read faster than each alone. */
    private static final int FEWEST_INTERLEAVED = 3;

    /** Returns the image of each frame. */
    double[][] over(Grid pixels, RayTable detours) {
        Bricks bricks = parts.get(0).bricks(pixels, speed);
        double[][] images = new double[envelope ? 1 : parts.size()][Math.toIntExact(pixels.size())];
        boolean together = parts.size() >= FEWEST_INTERLEAVED
                && plain.filter(DelayAndSum::coherence).isEmpty();
        float[][] interleaved = together ? Profiles.interleaved(parts) : new float[0][];
        IntStream.range(0, bricks.count()).parallel().mapToObj(bricks::get).forEach(brick -> {
            int[] nodes = brick.nodes(layout::encloses);
            if (Arrays.stream(nodes).anyMatch(node -> node >= 0)) {
                Sums sums = new Sums(this, new Bearings(bricks, brick), detours.reader(bricks, brick), interleaved);
                Arrays.stream(elements).forEach(sums::add);
                for (int frame = 0; frame < images.length; frame++) {
                    sums.write(frame, nodes, images[frame]);
                }
            }
        });
        return images;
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
        private final float[][] energies;

        /** The frames' profiles and their totals, if they are summed together. */
        private final float[][] interleaved;

        private final float[] together;
        private final float[] view;
        private final float[] unsigned;

        Sums(Summation sum, Bearings bearings, RayTable.Reader detours, float[][] interleaved) {
            this.sum = sum;
            this.interleaved = interleaved;
            this.bearings = bearings;
            this.detours = detours;
            window = sum.plain.orElse(DelayAndSum.PLAIN);
            partial = sum.bySolidAngle() && sum.balanced
                    ? Optional.of(PartialView.of(bearings, sum.elements)).filter(PartialView::matters)
                    : Optional.empty();
            weights = bearings.zeros();
            values = bearings.zeros();
            energies = new float[window.coherence() ? sum.parts.size() : 0][weights.length];
            together = new float[interleaved.length > 0 ? ColumnKernels.FRAMES * weights.length : 0];
            view = bearings.zeros();
            unsigned = bearings.zeros();
            totals = new float[interleaved.length > 0 ? 0 : sum.parts.size()][weights.length];
        }

        /** Adds an element's profile, read at each pixel's length of way. */
        void add(SensorLayout.Element element) {
            bearings.face(element);
            weigh(element);
            tally(weights, view, unsigned);
            bearings.travel(element.sensor(), detours, sum.parts.get(0));
            if (together.length > 0) {
                bearings.reach().sumFrames(interleaved[element.sensor()], weights, together);
            }
            for (int part = 0; part < totals.length; part++) {
                bearings.reach().read(sum.parts.get(part).values()[element.sensor()], values);
                Bearings.addProduct(weights, values, totals[part]);
                if (window.coherence()) {
                    Bearings.multiply(values, values);
                    Bearings.addProduct(weights, values, energies[sum.envelope ? 0 : part]);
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

        void write(int frame, int[] nodes, double[] image) {
            for (int i = 0; i < nodes.length; i++) {
                if (nodes[i] >= 0) {
                    image[nodes[i]] = sum.parts.get(frame).unit() * mean(frame, i);
                }
            }
        }

        private double mean(int frame, int i) {
            // Weights that mostly cancel are those of a point outside the surface.
            if (Math.abs(view[i]) <= unsigned[i] / 2) {
                return 0;
            }
            double whole = sum.bySolidAngle() && sum.layout instanceof FlatLayout
                    ? Math.copySign(Math.PI * (bearings.dimension() - 1), view[i])
                    : view[i];
            double total = together.length > 0 ? together[i * ColumnKernels.FRAMES + frame] : totals[frame][i];
            double mean = sum.envelope ? Math.hypot(total, totals[1][i]) / Math.abs(whole) : total / whole;
            double energy = window.coherence() ? energies[frame][i] : 0;
            return energy > 0 ? mean * (mean * mean * view[i] / energy) : mean;
        }
    }
}
