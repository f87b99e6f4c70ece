package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.internal.NodeWave;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.SincStencil;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Upsampler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * The linear map from sums over shells about a sensor to its samples. The {@link NodeWave} is band-limited in the
 * distance, so the matrix needs only every few shells, and the rest are interpolated.
 */
final class ShellKernel {
    /**
     * The shells of the matrix per half wavelength. With this density a {@link SincStencil} interpolates even the
     * shortest wave accurately.
     */
    private static final double SHELLS = 1.5;

    /**
     * The fine shells for each shell of the matrix. Linear interpolation between them has an error below 1 % at the
     * shortest wave. Rays use fewer, with an error of 2 %, so that their shells fit the fastest cache.
     */
    private static final int THINNING = 8;

    private static final int THINNING_FOR_RAYS = 4;

    /**
     * The record is divided into this many blocks, each of which depends only on the nearer shells. The wave of a pixel
     * extends the second number of shells ahead of its front.
     */
    private static final int BLOCKS = 8;

    private static final int LEAST_BLOCK = 96;
    private static final int PRECURSOR = 48;

    /**
     * The part of the matrix from the first shells of a level to the samples from {@code first} on, and its transpose.
     */
    private record Block(int level, int first, Matrix toSamples, Matrix toShells) {}

    private final int thinning;
    private final Upsampler between;
    private final double highest;
    private final double perLength;
    private final float start;
    private final int shells;
    private final int thinned;
    private final int levels;
    private final int samples;
    private final List<Block> blocks = new ArrayList<>();

    /**
     * @param distances those of the first shell and of the last
     * @param filters for each level, a further factor of the wave at each wave number. Each level has shells of its
     *     own.
     */
    ShellKernel(
            Grid pixels,
            Medium medium,
            TimeAxis time,
            Interval distances,
            int sensors,
            List<DoubleFunction<Complex>> filters) {
        double speed = medium.backgroundSpeed();
        highest = WaveOperators.highest(pixels, speed, time);
        thinning = medium.isHomogeneous() ? THINNING : THINNING_FOR_RAYS;
        between = new Upsampler(thinning);
        perLength = SHELLS * thinning * highest / Math.PI;
        start = (float) (distances.low() * perLength);
        levels = filters.size();
        double shellCount = distances.length() * perLength + 3;
        NodeWave.requireMemory(
                4 * levels,
                Math.max(
                        shellCount * sensors,
                        Math.max(shellCount / thinning, time.samples()) * Math.max(time.samples(), sensors)));
        shells = (int) shellCount;
        thinned = between.coarseCount(shells);
        double spacing = thinning / perLength;
        NodeWave wave = WaveOperators.ofNode(pixels, medium, highest);
        Quadrature rule = wave.rule(distances.high() + Upsampler.OVERHANG * spacing, time.step(), time.samples());
        Matrix radial = wave.radial(
                rule,
                IntStream.range(0, thinned)
                        .mapToDouble(shell -> distances.low() + (shell - Upsampler.OVERHANG) * spacing)
                        .toArray());
        samples = time.samples();
        int length = Math.max(LEAST_BLOCK, (samples - 1) / BLOCKS + 1);
        for (int level = 0; level < levels; level++) {
            double[] temporal = wave.temporal(rule, time.step(), samples, filters.get(level))
                    .values();
            for (int first = 0; first < samples; first += length) {
                int count = Math.min(length, samples - first);
                // With dispersion, waves can arrive faster than the sound speed.
                double reach =
                        medium.absorption().isPresent() ? distances.high() : speed * (first + count) * time.step();
                int reached = (int) Math.max(
                        1,
                        Math.min(
                                thinned,
                                (reach - distances.low()) * perLength / thinning + Upsampler.OVERHANG + PRECURSOR));
                Matrix block = new Matrix(reached, rule.size(), Arrays.copyOf(radial.values(), reached * rule.size()))
                        .times(new Matrix(rule.size(), count, Tensors.columns(temporal, samples, first, count)));
                blocks.add(new Block(level, first, block.transposed(), block));
            }
        }
    }

    /** Returns the number of shells in a unit of length. */
    double perLength() {
        return perLength;
    }

    /** Returns the distance of the first shell, in shells. */
    float start() {
        return start;
    }

    /** Returns the highest wave number. */
    double highest() {
        return highest;
    }

    /** Returns the shells of one level. */
    int count() {
        return shells;
    }

    /** Returns the traces of sensors, given a way to add up the shells, [level, shell], of each. */
    double[] traces(int sensors, ObjIntConsumer<double[]> summing) {
        double[] few = new double[sensors * levels * thinned];
        IntStream.range(0, sensors).parallel().forEach(sensor -> {
            double[] own = new double[levels * shells];
            summing.accept(own, sensor);
            for (int level = 0; level < levels; level++) {
                between.adjoint(own, level * shells, shells, few, (sensor * levels + level) * thinned);
            }
        });
        double[] traces = new double[sensors * samples];
        for (Block block : blocks) {
            double[] coarse = Tensors.columns(few, levels * thinned, block.level * thinned, block.toSamples.columns());
            addColumns(block.toSamples.along(coarse, 1), traces, samples, block.first);
        }
        return traces;
    }

    /** The adjoint of {@link #traces}: returns [sensor][level, shell]. */
    double[][] sums(double[] traces) {
        double[][] sums = new double[traces.length / samples][levels * shells];
        double[] few = new double[sums.length * levels * thinned];
        for (Block block : blocks) {
            double[] part = Tensors.columns(traces, samples, block.first, block.toShells.columns());
            addColumns(block.toShells.along(part, 1), few, levels * thinned, block.level * thinned);
        }
        IntStream.range(0, sums.length * levels)
                .parallel()
                .forEach(i -> between.apply(few, i * thinned, sums[i / levels], i % levels * shells, shells));
        return sums;
    }

    /** Adds the rows of an array to the columns, from {@code first} on, of another whose rows have a length. */
    private static void addColumns(double[] part, double[] whole, int length, int first) {
        int rows = whole.length / length;
        for (int row = 0; row < rows; row++) {
            Kernels.FASTEST.add(part.length / rows, 1, part, row * (part.length / rows), whole, row * length + first);
        }
    }
}
