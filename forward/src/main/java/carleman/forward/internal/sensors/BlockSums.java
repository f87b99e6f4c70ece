package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.numerics.internal.CancellablePool;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * Sums node by node, along rays where there are any. Each node is shared between the two shells that it lies between,
 * and likewise between two levels of loss.
 */
final class BlockSums implements ShellSums {
    /**
     * The absorption along the rays, quantised into levels: the loss of the first level, and the levels per unit of
     * loss, or 0.
     */
    record Levels(RayTable losses, double least, double perLoss) {}

    /** A block, with its ray corrections to the distance and the absorption. */
    private record Part(GridBlocks.Block block, RayTable.Reader detours, RayTable.Reader losses) {}

    private final double[][] positions;
    private final ShellKernel shells;
    private final Levels levels;
    private final int nodes;
    private final GridBlocks blocks;
    private final List<Part> parts;

    BlockSums(Grid pixels, double[][] positions, ShellKernel shells, RayTable detours, Levels levels) {
        this.positions = positions;
        this.shells = shells;
        this.levels = levels;
        nodes = Math.toIntExact(pixels.size());
        blocks = GridBlocks.of(pixels, shells.perLength());
        parts = IntStream.range(0, blocks.count())
                .mapToObj(blocks::get)
                .map(block -> new Part(block, detours.reader(blocks, block), levels.losses.reader(blocks, block)))
                .toList();
    }

    @Override
    public ObjIntConsumer<double[]> of(double[] image) {
        double[][] heights =
                parts.parallelStream().map(part -> heights(part, image)).toArray(double[][]::new);
        return (sums, sensor) -> {
            CancellablePool.checkpoint();
            BlockDelays sight = new BlockDelays();
            for (int i = 0; i < heights.length; i++) {
                if (heights[i].length > 0) {
                    sight.locate(sensor, parts.get(i));
                    sight.scatter(heights[i], sums);
                }
            }
        };
    }

    /** Returns the source values in a block, or an empty array if all are zero. */
    private static double[] heights(Part part, double[] image) {
        int[] own = part.block.nodes();
        double[] heights = new double[own.length];
        for (int i = 0; i < own.length; i++) {
            heights[i] = own[i] < 0 ? 0 : image[own[i]];
        }
        return Tensors.maxAbs(heights) == 0 ? new double[0] : heights;
    }

    @Override
    public double[] adjoint(double[][] sums) {
        double[] image = new double[nodes];
        parts.parallelStream().forEach(part -> {
            CancellablePool.checkpoint();
            BlockDelays sight = new BlockDelays();
            double[] heights = new double[blocks.size()];
            for (int sensor = 0; sensor < positions.length; sensor++) {
                sight.locate(sensor, part);
                sight.gather(sums[sensor], heights);
            }
            int[] own = part.block.nodes();
            for (int i = 0; i < own.length; i++) {
                if (own[i] >= 0) {
                    image[own[i]] = heights[i];
                }
            }
        });
        return image;
    }

    /** The shell and the absorption level of each node of a block, for one sensor. */
    private final class BlockDelays {
        private final DelayTable reach = new DelayTable(blocks);
        private final float[] lost = new float[levels.perLoss == 0 ? 0 : blocks.size()];
        private final int count = shells.count();

        void locate(int sensor, Part part) {
            reach.from(positions[sensor], part.block);
            reach.bend(sensor, part.detours);
            reach.locate(shells.start(), count);
            if (lost.length > 0) {
                Arrays.fill(lost, (float) (-levels.least * levels.perLoss));
                part.losses.addTo(sensor, levels.perLoss, lost);
            }
        }

        void scatter(double[] heights, double[] sums) {
            if (lost.length == 0) {
                reach.scatter(heights, sums);
            }
            for (int i = 0; i < lost.length; i++) {
                int level = (int) lost[i];
                double upper = (lost[i] - level) * heights[i];
                reach.add(heights[i] - upper, sums, level * count, i);
                reach.add(upper, sums, (level + 1) * count, i);
            }
        }

        void gather(double[] sums, double[] heights) {
            if (lost.length == 0) {
                reach.gather(sums, heights);
            }
            for (int i = 0; i < lost.length; i++) {
                int level = (int) lost[i];
                double lower = reach.read(sums, level * count, i);
                heights[i] += lower + (lost[i] - level) * (reach.read(sums, (level + 1) * count, i) - lower);
            }
        }
    }
}
