package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.internal.PowerLaw;
import carleman.numerics.internal.Bessel;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Quadrature;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * The wave of one node of a grid in a uniform fluid, as a product of a matrix in the distance and one in time. The node is
 * a band-limited, radially symmetric basis function, which at a distance r gives
 *
 * <pre>u(r, t) = cell ∫ W(k) J₀(kr) cos(ckt) k dk / 2π,   or in 3-D   cell ∫ W(k) sinc(kr) cos(ckt) k² dk / 2π².</pre>
 *
 * <p>Under absorption the cosine becomes Re((1 − i Re s/Im s) e^(st)), with s the complex frequency of the
 * {@link PowerLaw}.
 *
 * @param highest the wave number at which W has fallen to zero
 * @param rule the quadrature in k
 */
record NodeWave(Grid pixels, Medium medium, TimeAxis time, double highest, Quadrature rule) {
    /** The Gauss nodes per radian of the most oscillatory integrand, and a few spare ones. At least 0.25 are needed. */
    private static final double NODES_PER_RADIAN = 0.3;

    private static final int SPARE_NODES = 32;

    /** A wave that absorption has reduced to this is set to zero, before its products become subnormal and slow. */
    private static final double NEGLIGIBLE_AMPLITUDE = 1e-30;

    /** Prepares the wave up to a distance. */
    static NodeWave of(Grid pixels, Medium medium, TimeAxis time, double highest, double farthest) {
        double nodes =
                NODES_PER_RADIAN * highest * (farthest + medium.backgroundSpeed() * time.duration()) + SPARE_NODES;
        requireMemory(2, nodes * Math.max(nodes, time.samples()));
        return new NodeWave(pixels, medium, time, highest, Quadrature.gauss((int) nodes, 0, highest));
    }

    static void requireMemory(double arrays, double length) {
        Memory.require(
                "The model of the wave",
                arrays,
                length,
                "Check the units of the sensors, use a coarser grid or fewer samples");
    }

    /** Returns [distance, wave number]. */
    Matrix radial(double[] distances) {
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
        Matrix radial = Matrix.zero(distances.length, k.length);
        IntStream.range(0, distances.length).parallel().forEach(i -> {
            for (int q = 0; q < k.length; q++) {
                double x = k[q] * Math.abs(distances[i]);
                radial.values()[i * k.length + q] = weights[q] * (planar ? Bessel.j0(x) : x == 0 ? 1 : Math.sin(x) / x);
            }
        });
        return radial;
    }

    /** Returns [wave number, sample], times a further factor at each wave number. */
    Matrix temporal(DoubleFunction<Complex> filter) {
        double[] k = rule.nodes();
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
}
