package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.GridBlocks;
import carleman.forward.internal.sensors.RayTable;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.ColumnKernels;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The weighted mean, at each pixel, of the sensors' profiles at its travel time.
 *
 * @param balanced whether to weigh by the {@link LimitedViewWeights}
 * @param parts the profiles of each frame, which are sampled alike, or of one frame in quadrature
 * @param envelope whether they are in quadrature, and their magnitude is taken
 */
record BackprojectionSum(
        SensorLayout layout,
        SensorLayout.Element[] elements,
        Optional<DelayAndSum> plain,
        boolean balanced,
        List<UpsampledTraces> parts,
        boolean envelope,
        double speed) {

    /** With so many frames, a vector of all is read faster than each alone. */
    private static final int FEWEST_INTERLEAVED = 3;

    /** The pairs of a voxel and a sensor, some seconds' worth, beyond which a sum gives up some parts in a thousand for speed. */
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
                && plain.filter(DelayAndSum::coherence).isEmpty();
        BackprojectionWeights.Rule rule = new BackprojectionWeights.Rule(elements, plain, balanced);
        Optional<GridBlocks> corners =
                isLarge(pixels, elements.length) ? Optional.of(blocks.corners()) : Optional.empty();
        float[][] interleaved = together ? UpsampledTraces.interleaved(parts) : new float[0][];
        IntStream.range(0, blocks.count()).parallel().mapToObj(blocks::get).forEach(block -> {
            int[] nodes = block.nodes(layout::encloses);
            if (Arrays.stream(nodes).anyMatch(node -> node >= 0)) {
                SensorPixelGeometry bearings = new SensorPixelGeometry(blocks, block);
                BackprojectionWeights weights = new BackprojectionWeights(
                        rule, bearings, corners.map(few -> new SensorPixelGeometry(few, block)));
                Sums sums = new Sums(this, bearings, weights, detours.reader(blocks, block), interleaved);
                Arrays.stream(elements).forEach(sums::add);
                for (int frame = 0; frame < images.length; frame++) {
                    sums.write(frame, nodes, images[frame]);
                }
            }
        });
        return images;
    }

    /** The sums of one brick. */
    private static final class Sums {
        private final BackprojectionSum sum;
        private final DelayAndSum window;
        private final SensorPixelGeometry bearings;
        private final RayTable.Reader detours;
        private final BackprojectionWeights weighing;
        private final float[][] totals;

        private final float[] values;
        private final float[][] energies;

        /** The frames' profiles and their totals, if they are summed together. */
        private final float[][] interleaved;

        private final float[] together;

        Sums(
                BackprojectionSum sum,
                SensorPixelGeometry bearings,
                BackprojectionWeights weighing,
                RayTable.Reader detours,
                float[][] interleaved) {
            this.sum = sum;
            this.interleaved = interleaved;
            this.bearings = bearings;
            this.detours = detours;
            window = sum.plain.orElse(DelayAndSum.PLAIN);
            this.weighing = weighing;
            values = bearings.zeros();
            energies = new float[window.coherence() ? sum.parts.size() : 0][values.length];
            together = new float[interleaved.length > 0 ? ColumnKernels.FRAMES * values.length : 0];

            totals = new float[interleaved.length > 0 ? 0 : sum.parts.size()][values.length];
        }

        /** Adds an element's profile, read at each pixel's length of way. */
        void add(SensorLayout.Element element) {
            float[] weights = weighing.face(element);
            bearings.travel(element.sensor(), detours, sum.parts.get(0));
            if (together.length > 0) {
                bearings.reach().sumFrames(interleaved[element.sensor()], weights, together);
            }
            for (int part = 0; part < totals.length; part++) {
                sum.parts.get(part).read(element.sensor(), bearings.reach(), values);
                SensorPixelGeometry.addProduct(weights, values, totals[part]);
                if (window.coherence()) {
                    SensorPixelGeometry.multiply(values, values);
                    SensorPixelGeometry.addProduct(weights, values, energies[sum.envelope ? 0 : part]);
                }
            }
        }

        void write(int frame, int[] nodes, double[] image) {
            float[] view = weighing.sums(false);
            float[] unsigned = weighing.sums(true);
            for (int i = 0; i < nodes.length; i++) {
                // Weights that mostly cancel are those of a point outside the surface.
                if (nodes[i] >= 0 && Math.abs(view[i]) > unsigned[i] / 2) {
                    image[nodes[i]] = sum.parts.get(frame).unit() * mean(frame, i, view[i]);
                }
            }
        }

        private double mean(int frame, int i, double view) {
            double whole = weighing.bySolidAngle() && sum.layout instanceof FlatLayout
                    ? Math.copySign(Math.PI * (bearings.dimension() - 1), view)
                    : view;
            double total = together.length > 0 ? together[i * ColumnKernels.FRAMES + frame] : totals[frame][i];
            double mean = sum.envelope ? Math.hypot(total, totals[1][i]) / Math.abs(whole) : total / whole;
            double energy = window.coherence() ? energies[frame][i] : 0;
            return energy > 0 ? mean * (mean * mean * view / energy) : mean;
        }
    }
}
