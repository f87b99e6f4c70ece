package carleman.forward.internal;

import carleman.numerics.internal.Bessel;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Taper;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * The wave of one node of a grid in a uniform fluid, as a product of a matrix in the distance and one in time. The node
 * is a band-limited, radially symmetric basis function, which at a distance r gives
 *
 * <pre>u(r, t) = cell ∫ W(k) J₀(kr) cos(ckt) k dk / 2π,   or in 3-D   cell ∫ W(k) sinc(kr) cos(ckt) k² dk / 2π².</pre>
 *
 * <p>Under absorption the cosine becomes Re((1 − i Re s/Im s) e^(st)), with s the complex frequency of the
 * {@link PowerLaw}.
 *
 * @param coordinates those of the grid along each axis
 * @param absorption the coefficient of the {@code law}
 * @param highest the wave number at which W has fallen to zero
 */
public record NodeWave(double[][] coordinates, double speed, PowerLaw law, double absorption, double highest) {
    /** The fraction of the highest wave number up to which waves are modelled at their full amplitude. */
    public static final double PASSBAND = 0.7;

    /** The Gauss nodes per radian of the most oscillatory integrand, and a few spare ones. At least 0.25 are needed. */
    private static final double NODES_PER_RADIAN = 0.3;

    private static final int SPARE_NODES = 32;

    /** A wave that absorption has reduced to this is set to zero, before its products become subnormal and slow. */
    private static final double NEGLIGIBLE_AMPLITUDE = 1e-30;

    /** Returns W(k). */
    public static double window(double wavenumber, double highest) {
        return Taper.step(wavenumber, highest, PASSBAND * highest);
    }

    /** Returns the quadrature in k for the wave up to a distance, at some samples from t = 0 on. */
    public Quadrature rule(double farthest, double step, int samples) {
        double nodes = NODES_PER_RADIAN * highest * (farthest + speed * step * (samples - 1)) + SPARE_NODES;
        requireMemory(2, nodes * Math.max(nodes, samples));
        return Quadrature.gauss((int) nodes, 0, highest);
    }

    public static void requireMemory(double arrays, double length) {
        Memory.require(
                "The model of the wave",
                arrays,
                length,
                "Check the units of the sensors, use a coarser grid or fewer samples");
    }

    /** Returns [distance, wave number]. */
    public Matrix radial(Quadrature rule, double[] distances) {
        double[] k = rule.nodes();
        boolean planar = coordinates.length == 2;
        double cell = Arrays.stream(coordinates)
                .mapToDouble(x -> (x[x.length - 1] - x[0]) / (x.length - 1))
                .reduce(1 / (2 * Math.PI), (a, b) -> a * b);
        double[] weights = new double[k.length];
        Arrays.setAll(
                weights, q -> cell * rule.weights()[q] * window(k[q], highest) * k[q] * (planar ? 1 : k[q] / Math.PI));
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
    public Matrix temporal(Quadrature rule, double step, int samples, DoubleFunction<Complex> filter) {
        double[] k = rule.nodes();

        Matrix temporal = Matrix.zero(k.length, samples);
        IntStream.range(0, k.length).parallel().forEach(q -> {
            Complex s = law.frequency(k[q], speed, absorption);
            Complex start = new Complex(1, -s.getReal() / s.getImaginary()).multiply(filter.apply(k[q]));
            Complex turn = s.multiply(step).exp();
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
