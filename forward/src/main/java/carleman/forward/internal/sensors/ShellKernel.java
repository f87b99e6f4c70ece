package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.internal.PowerLaw;
import carleman.numerics.internal.Bessel;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Memory;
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
 * The linear map from sums over shells about a sensor to its samples. A band-limited, radially symmetric basis function
 * at a distance r in a uniform fluid gives
 *
 * <pre>u(r, t) = cell ∫ W(k) J₀(kr) cos(ckt) k dk / 2π,   or in 3-D   cell ∫ W(k) sinc(kr) cos(ckt) k² dk / 2π².</pre>
 *
 * <p>Under absorption the cosine becomes Re((1 − i Re s/Im s) e^(st)), with s the complex frequency of the
 * {@link PowerLaw}. Since u is band-limited in r, the matrix needs only every few shells, and the rest are
 * interpolated.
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

    /** The Gauss nodes per radian of the most oscillatory integrand, and a few spare ones. At least 0.25 are needed. */
    private static final double NODES_PER_RADIAN = 0.3;

    private static final int SPARE_NODES = 32;

    /** A wave that absorption has reduced to this is set to zero, before its products become subnormal and slow. */
    private static final double NEGLIGIBLE_AMPLITUDE = 1e-30;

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
        double nodes = NODES_PER_RADIAN
                        * highest
                        * (distances.high() + Upsampler.OVERHANG * thinning / perLength + speed * time.duration())
                + SPARE_NODES;
        Memory.require(
                "The model of the wave",
                4 * levels,
                Math.max(
                        shellCount * sensors,
                        Math.max(shellCount / thinning, time.samples())
                                * Math.max(nodes, Math.max(time.samples(), sensors))),
                "Check the units of the sensors, use a coarser grid or fewer samples");
        shells = (int) shellCount;
        thinned = between.coarseCount(shells);
        Quadrature rule = Quadrature.gauss((int) nodes, 0, highest);
        Matrix radial = radial(pixels, rule, distances.low());
        samples = time.samples();
        int length = Math.max(LEAST_BLOCK, (samples - 1) / BLOCKS + 1);
        for (int level = 0; level < levels; level++) {
            double[] temporal =
                    temporal(medium, rule.nodes(), time, filters.get(level)).values();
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

    /** Returns [shell, wave number]. */
    private Matrix radial(Grid pixels, Quadrature rule, double nearest) {
        double[] k = rule.nodes();
        boolean planar = pixels.dimension() == 2;
        double cell = WaveOperators.cell(pixels) / (2 * Math.PI);
        double[] weights = new double[k.length];
        Arrays.setAll(
                weights,
                q -> cell
                        * rule.weights()[q]
                        * WaveOperators.window(k[q], highest)
                        * k[q]
                        * (planar ? 1 : k[q] / Math.PI));
        Matrix radial = Matrix.zero(thinned, k.length);
        IntStream.range(0, thinned).parallel().forEach(shell -> {
            for (int q = 0; q < k.length; q++) {
                double x = k[q] * Math.abs(nearest + (shell - Upsampler.OVERHANG) * thinning / perLength);
                radial.values()[shell * k.length + q] =
                        weights[q] * (planar ? Bessel.j0(x) : x == 0 ? 1 : Math.sin(x) / x);
            }
        });
        return radial;
    }

    /** Returns [wave number, sample]. */
    private static Matrix temporal(Medium medium, double[] k, TimeAxis time, DoubleFunction<Complex> filter) {
        PowerLaw law = PaddedDomain.law(medium);
        int samples = time.samples();
        Matrix temporal = Matrix.zero(k.length, samples);
        IntStream.range(0, k.length).parallel().forEach(q -> {
            Complex s = law.frequency(
                    k[q],
                    medium.backgroundSpeed(),
                    medium.absorption().coefficient().background());
            Complex start = new Complex(1, -s.getReal() / s.getImaginary()).multiply(filter.apply(k[q]));
            Complex turn = s.multiply(time.step()).exp();
            double real = start.getReal();
            double imaginary = start.getImaginary();
            for (int t = 0; t < samples && Math.abs(real) + Math.abs(imaginary) > NEGLIGIBLE_AMPLITUDE; t++) {
                temporal.values()[q * samples + t] = real;
                double next = real * turn.getReal() - imaginary * turn.getImaginary();
                imaginary = real * turn.getImaginary() + imaginary * turn.getReal();
                real = next;
            }
        });
        return temporal;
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
