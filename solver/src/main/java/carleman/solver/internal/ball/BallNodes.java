package carleman.solver.internal.ball;

import carleman.numerics.internal.HarmonicTransform;
import carleman.numerics.internal.HarmonicTransform.Derivative;
import carleman.numerics.internal.Harmonics;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The quadrature nodes of a {@link SpectralBall}, and the transforms to and from them. Arrays at the nodes are [polar
 * angle, azimuth, radius, component]. The rule is exact for the product of two basis functions.
 */
public final class BallNodes {
    /** Nodes beyond those that the rule needs, along each angle. They reduce the aliasing of a nonlinear term. */
    private static final int SPARE = 4;

    private final SpectralBall ball;
    private final Harmonics harmonics;
    private final double[] radii;
    private final double[] angles;
    private final double[] azimuths;
    private final double[] angularWeights;
    private final HarmonicTransform transform;

    /** For each order, [radius, function] and [function, radius]. */
    private final List<Matrix> values;

    private final List<Matrix> integrals;

    public BallNodes(SpectralBall ball) {
        this.ball = ball;
        harmonics = ball.harmonics();
        Quadrature radial = radialRule(harmonics.dimension(), ball.degree());
        radii = radial.nodes();
        int half = harmonics.orders() + SPARE;
        Quadrature polar = harmonics.dimension() == 2
                ? new Quadrature(new double[] {0}, new double[] {1})
                : Quadrature.gauss(half, -1, 1);
        angles = Arrays.stream(polar.nodes()).map(Math::acos).toArray();
        azimuths = IntStream.range(0, 2 * half)
                .mapToDouble(i -> Math.PI * i / half)
                .toArray();
        angularWeights = Tensors.scaled(Math.PI / half, polar.weights());
        transform = new HarmonicTransform(harmonics, angles, azimuths, Derivative.NONE);
        values = orders().mapToObj(order -> ball.radial(order).at(radii, false)).toList();
        integrals = values.stream()
                .map(table -> Matrix.of(table.columns(), table.rows(), (k, i) -> radial.weights()[i] * table.get(i, k)))
                .toList();
    }

    /** Returns a Gauss rule in r² for the measure r^(d−1) dr. */
    static Quadrature radialRule(int dimension, int degree) {
        Quadrature squares = Quadrature.jacobi(radialCount(degree), dimension / 2.0 - 1);
        return new Quadrature(
                Arrays.stream(squares.nodes()).map(Math::sqrt).toArray(), Tensors.scaled(0.5, squares.weights()));
    }

    private static int radialCount(int degree) {
        return degree / 2 + 2 * SPARE;
    }

    /** Returns the number of nodes of a ball, without making it. */
    public static double count(Harmonics harmonics, int degree) {
        return 2 * Math.pow(harmonics.orders() + SPARE, harmonics.dimension() - 1) * radialCount(degree);
    }

    public int count() {
        return angles.length * azimuths.length * radii.length;
    }

    private IntStream orders() {
        return IntStream.range(0, harmonics.orders()).parallel();
    }

    /** Returns the coordinates, as [axis][node]. */
    public double[][] positions() {
        double[][] positions = new double[harmonics.dimension()][count()];
        for (int axis = 0; axis < positions.length; axis++) {
            int a = axis;
            Arrays.setAll(positions[a], i -> radii[i % radii.length] * unit(Derivative.NONE, i / radii.length)[a]);
        }
        return positions;
    }

    /** Returns, for one direction, the vector by which the derivative along the radius or an angle enters ∇. */
    private double[] unit(Derivative along, int direction) {
        double cos = Math.cos(azimuths[direction % azimuths.length]);
        double sin = Math.sin(azimuths[direction % azimuths.length]);
        double height = Math.cos(angles[direction / azimuths.length]);
        double across = Math.sin(angles[direction / azimuths.length]);
        return switch (along) {
            case NONE -> new double[] {across * cos, across * sin, height};
            case POLAR -> new double[] {height * cos, height * sin, -across};
            case AZIMUTHAL -> new double[] {-sin / across, cos / across, 0};
        };
    }

    public double[] toNodes(double[] modes) {
        return transform.sum(alongRadius(modes, values::get));
    }

    /** Returns the Cartesian derivatives at the nodes, as [axis][node, component]. */
    public double[][] gradient(double[] modes) {
        int run = radii.length * (modes.length / ball.functions());
        int directions = angles.length * azimuths.length;
        double[][] gradient = new double[harmonics.dimension()][directions * run];
        double[] overRadius = alongRadius(
                modes,
                order -> Matrix.of(
                        radii.length,
                        values.get(order).columns(),
                        (i, k) -> values.get(order).get(i, k) / radii[i]));
        for (Derivative along : Derivative.values()) {
            if (along != Derivative.POLAR || gradient.length == 3) {
                double[] part = along == Derivative.NONE
                        ? transform.sum(
                                alongRadius(modes, order -> ball.radial(order).at(radii, true)))
                        : new HarmonicTransform(harmonics, angles, azimuths, along).sum(overRadius);
                IntStream.range(0, directions).parallel().forEach(d -> {
                    double[] unit = unit(along, d);
                    for (int axis = 0; axis < gradient.length; axis++) {
                        Kernels.FASTEST.add(run, unit[axis], part, d * run, gradient[axis], d * run);
                    }
                });
            }
        }
        return gradient;
    }

    private double[] alongRadius(double[] modes, IntFunction<Matrix> tables) {
        int components = modes.length / ball.functions();
        double[] result = new double[harmonics.size() * radii.length * components];
        orders().forEach(order -> {
            double[] part = tables.apply(order).along(ball.ofOrder(modes, order), components);
            System.arraycopy(part, 0, result, harmonics.first(order) * radii.length * components, part.length);
        });
        return result;
    }

    public double[] toModes(double[] nodes) {
        double[] byRadius = transform.integrals(nodes, angularWeights);
        int run = byRadius.length / harmonics.size();
        int components = run / radii.length;
        double[] modes = new double[ball.functions() * components];
        orders().forEach(order -> {
            double[] own = Arrays.copyOfRange(byRadius, harmonics.first(order) * run, harmonics.first(order + 1) * run);
            double[] part = integrals.get(order).along(own, components);
            System.arraycopy(part, 0, modes, ball.start(harmonics.first(order)) * components, part.length);
        });
        return modes;
    }
}
