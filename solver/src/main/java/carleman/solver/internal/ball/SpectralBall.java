package carleman.solver.internal.ball;

import carleman.numerics.internal.Harmonics;
import carleman.numerics.internal.Lazy;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Polynomials on the unit disc or ball, as {@link Harmonics} times {@link RadialModes}. Arrays are [harmonic, radial
 * function, component], where the number of radial functions falls with the order of the harmonic.
 */
public final class SpectralBall {
    /** Orders stay this far below the degree, so that each has two eigenfunctions. */
    private static final int SPARE_DEGREES = 3;

    private final Harmonics harmonics;
    private final int degree;
    private final List<RadialModes> radial;
    private final int[] starts;
    private final Lazy<PolarInterpolator> interpolator = new Lazy<>();

    /** @param orders the number of angular orders that the data hold. The degree may allow fewer. */
    public SpectralBall(int dimension, int degree, int orders) {
        this.degree = degree;
        harmonics = harmonics(dimension, degree, orders);
        radial = IntStream.range(0, harmonics.orders())
                .parallel()
                .mapToObj(order -> new RadialModes(dimension, order, degree))
                .toList();
        starts = new int[harmonics.size() + 1];
        for (int h = 0; h < harmonics.size(); h++) {
            starts[h + 1] = starts[h] + radial.get(harmonics.order(h)).modes() + 1;
        }
    }

    /** Returns the harmonics that a ball of these arguments has. */
    public static Harmonics harmonics(int dimension, int degree, int orders) {
        return new Harmonics(dimension, Math.min(orders, degree - SPARE_DEGREES));
    }

    public Harmonics harmonics() {
        return harmonics;
    }

    public int degree() {
        return degree;
    }

    /** Returns the number of basis functions. */
    public int functions() {
        return starts[harmonics.size()];
    }

    /** Returns μ for each basis function. It is infinite for those that carry the boundary values. */
    public double[] eigenvalues() {
        double[] mu = new double[functions()];
        Arrays.fill(mu, Double.POSITIVE_INFINITY);
        for (int h = 0; h < harmonics.size(); h++) {
            double[] own = radial.get(harmonics.order(h)).eigenvalues();
            System.arraycopy(own, 0, mu, starts[h], own.length);
        }
        return mu;
    }

    /** Returns the polynomial with these coefficients on a grid. It is zero on and beyond the boundary. */
    public double[] sample(double[] modes, double[][] coordinates) {
        return interpolator.get(() -> new PolarInterpolator(this)).sample(modes, coordinates);
    }

    RadialModes radial(int order) {
        return radial.get(order);
    }

    /** Returns the number of a harmonic's first basis function. */
    int start(int harmonic) {
        return starts[harmonic];
    }

    /** Returns the part of an array that belongs to the harmonics of one order. */
    double[] ofOrder(double[] values, int order) {
        int components = values.length / functions();
        return Arrays.copyOfRange(
                values, starts[harmonics.first(order)] * components, starts[harmonics.first(order + 1)] * components);
    }
}
