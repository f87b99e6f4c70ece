package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.GridBlocks;
import carleman.forward.internal.sensors.RayTable;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.CancellablePool;
import carleman.numerics.internal.ColumnKernels;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Computes at each pixel the weighted mean of the traces at its travel times.
 *
 * @param multiplies whether to sum the {@link PairProducts} of the traces
 * @param balanced whether to apply the {@link LimitedViewWeights}
 * @param parts the traces of several frames with the same sampling, or those of one frame and their Hilbert transforms
 * @param envelope whether the parts are of the second kind, and their magnitude is wanted
 */
record BackprojectionSum(
        SensorLayout layout,
        SensorLayout.Element[] elements,
        Optional<DelayAndSum> plain,
        boolean multiplies,
        boolean balanced,
        List<UpsampledTraces> parts,
        boolean envelope,
        double speed) {

    /** From this many frames on, summing them together in vector lanes is faster than summing each alone. */
    private static final int FEWEST_INTERLEAVED = 3;

    /**
     * Beyond this many pairs of a voxel and a sensor, which take a few seconds, faster approximations with an error of
     * about 0.3 % are used.
     */
    private static final double MOST_EXACT = 1e9;

    static boolean isLarge(Grid pixels, int sensors) {
        return pixels.dimension() == 3 && (double) pixels.size() * sensors > MOST_EXACT;
    }

    /** Returns the image of each frame. */
    double[][] over(Grid pixels, RayTable detours) {
        GridBlocks blocks = parts.get(0).blocks(pixels, speed);
        double[][] images = new double[envelope ? 1 : parts.size()][Math.toIntExact(pixels.size())];
        boolean together = !parts.get(0).dense()
                && parts.size() >= FEWEST_INTERLEAVED
                && !multiplies
                && plain.filter(DelayAndSum::coherence).isEmpty();
        BackprojectionWeights.Rule rule = new BackprojectionWeights.Rule(elements, plain, balanced);
        Optional<GridBlocks> corners =
                isLarge(pixels, elements.length) ? Optional.of(blocks.corners()) : Optional.empty();
        float[][] interleaved = together ? UpsampledTraces.interleaved(parts) : new float[0][];
        IntStream.range(0, blocks.count()).parallel().mapToObj(blocks::get).forEach(block -> {
            CancellablePool.checkpoint();
            int[] nodes = block.nodes(layout::encloses);
            if (Arrays.stream(nodes).anyMatch(node -> node >= 0)) {
                SensorPixelGeometry geometry = new SensorPixelGeometry(blocks, block);
                BackprojectionWeights weights = new BackprojectionWeights(
                        rule, geometry, corners.map(few -> new SensorPixelGeometry(few, block)));
                Sums sums = new Sums(this, geometry, weights, detours.reader(blocks, block), interleaved);
                Arrays.stream(elements).forEach(sums::add);
                for (int frame = 0; frame < images.length; frame++) {
                    sums.write(frame, nodes, images[frame]);
                }
            }
        });
        return images;
    }

    /** The sums of one block. */
    private static final class Sums {
        private final BackprojectionSum sum;
        private final DelayAndSum window;
        private final SensorPixelGeometry geometry;
        private final RayTable.Reader detours;
        private final BackprojectionWeights weighing;
        private final float[][] totals;

        /** The samples of one element: those of a frame, and for an envelope their Hilbert transform. */
        private final float[][] samples;

        private final float[][] energies;
        private final PairProducts[] products;

        /** The interleaved traces of all frames and their sums, if the frames are summed together. */
        private final float[][] interleaved;

        private final float[] together;

        Sums(
                BackprojectionSum sum,
                SensorPixelGeometry geometry,
                BackprojectionWeights weighing,
                RayTable.Reader detours,
                float[][] interleaved) {
            this.sum = sum;
            this.interleaved = interleaved;
            this.geometry = geometry;
            this.detours = detours;
            window = sum.plain.orElse(DelayAndSum.PLAIN);
            this.weighing = weighing;
            samples = new float[][] {geometry.zeros(), geometry.zeros()};
            int pixels = samples[0].length;
            energies = new float[window.coherence() ? sum.parts.size() : 0][pixels];
            products = new PairProducts[!sum.multiplies ? 0 : sum.envelope ? 1 : sum.parts.size()];
            Arrays.setAll(products, frame -> new PairProducts(pixels));
            together = new float[interleaved.length > 0 ? ColumnKernels.FRAMES * pixels : 0];
            totals = new float[interleaved.length > 0 ? 0 : sum.parts.size()][pixels];
        }

        /** Adds the trace of one element, read at the travel time of each pixel. */
        void add(SensorLayout.Element element) {
            float[] weights = weighing.face(element);
            geometry.travel(element.sensor(), detours, sum.parts.get(0));
            if (together.length > 0) {
                geometry.reach().sumFrames(interleaved[element.sensor()], weights, together);
            }
            for (int part = 0; part < totals.length; part++) {
                int frame = sum.envelope ? 0 : part;
                float[] values = samples[part - frame];
                sum.parts.get(part).read(element.sensor(), geometry.reach(), values);
                SensorPixelGeometry.addProduct(weights, values, totals[part]);
                if (window.coherence()) {
                    addSquares(weights, values, energies[frame]);
                }
                if (sum.multiplies && (!sum.envelope || part == 1)) {
                    products[frame].add(weights, samples[0], samples[1]);
                }
            }
        }

        private static void addSquares(float[] weights, float[] values, float[] sums) {
            for (int i = 0; i < sums.length; i++) {
                sums[i] += weights[i] * (values[i] * values[i]);
            }
        }

        void write(int frame, int[] nodes, double[] image) {
            float[] view = weighing.sums(false);
            float[] unsigned = weighing.sums(true);
            for (int i = 0; i < nodes.length; i++) {
                // Signed weights that mostly cancel indicate a point outside the surface of the sensors.
                if (nodes[i] >= 0 && Math.abs(view[i]) > unsigned[i] / 2) {
                    image[nodes[i]] = sum.parts.get(frame).unit() * mean(frame, i, view[i]);
                }
            }
        }

        private double mean(int frame, int i, double view) {
            double whole = weighing.bySolidAngle() && sum.layout instanceof FlatLayout
                    ? Math.copySign(Math.PI * (geometry.dimension() - 1), view)
                    : view;
            double total = together.length > 0 ? together[i * ColumnKernels.FRAMES + frame] : totals[frame][i];
            double mean = sum.envelope ? Math.hypot(total, totals[1][i]) / Math.abs(whole) : total / whole;
            double energy = window.coherence() ? energies[frame][i] : 0;
            double value = sum.multiplies ? Math.signum(mean) * products[frame].mean(i, view) : mean;
            return energy > 0 ? value * (mean * mean * view / energy) : value;
        }
    }
}
