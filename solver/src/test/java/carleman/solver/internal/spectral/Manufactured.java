package carleman.solver.internal.spectral;

import carleman.numerics.internal.Coupling;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/** The system ΔW + σ (diag(ω²) − a bᵀ) W + 𝒢 = 0 whose solution is W_n = sin(k·x + n), on a box. */
final class Manufactured {
    private static final int COMPONENTS = 5;
    private static final double[] K = {1.3, -2, 0.7};

    private final double[] halfWidths;
    final SpectralBox box;
    final Coupling coupling = Coupling.of(
            new double[] {0, 2, 9, 20, 41}, new double[] {1, -2, 1, 0.5, 2}, new double[] {0.3, 1, -1, 2, 0.1});

    Manufactured(int degree, double... halfWidths) {
        box = new SpectralBox(
                IntStream.range(0, halfWidths.length)
                        .mapToObj(a -> new SpectralAxis(degree + a, halfWidths[a]))
                        .toList(),
                coupling.size());
        this.halfWidths = halfWidths;
    }

    /** Returns W at the nodes or, for an axis, its derivative along that. */
    double[] exact(int axis) {
        return sample(
                box.nodes(), (point, n) -> axis < 0 ? Math.sin(phase(point, n)) : K[axis] * Math.cos(phase(point, n)));
    }

    SystemData data() {
        double[][] f = new double[box.dimension()][];
        double[][] g = new double[box.dimension()][];
        for (int a = 0; a < f.length; a++) {
            int normal = a;
            f[a] = onSides(normal, (point, n) -> Math.sin(phase(point, n)));
            g[a] = onSides(normal, (point, n) -> Math.signum(point[normal]) * K[normal] * Math.cos(phase(point, n)));
        }
        return new SystemData(f, g);
    }

    /** Returns the 𝒢, at the nodes, that makes W the solution. */
    double[] forcing(double[] sigma) {
        double[] w = exact(-1);
        double[] forcing = Tensors.scaled(Tensors.sumOfSquares(Arrays.copyOf(K, box.dimension())), w);
        for (int node = 0; node < box.modes(); node++) {
            int at = node * coupling.size();
            double bw = IntStream.range(0, COMPONENTS)
                    .mapToDouble(n -> coupling.right()[n] * w[at + n])
                    .sum();
            for (int n = 0; n < COMPONENTS; n++) {
                forcing[at + n] -= (sigma.length == 0 ? 1 : sigma[node])
                        * (coupling.diagonal()[n] * w[at + n] - coupling.left()[n] * bw);
            }
        }
        return forcing;
    }

    /** Returns the largest error of these modes, at the nodes. */
    double error(double[] modes) {
        double[] nodes = new double[modes.length];
        box.toNodes(modes, nodes, new double[modes.length]);
        Tensors.add(-1, exact(-1), nodes);
        return Tensors.maxAbs(nodes);
    }

    private static double phase(double[] point, int n) {
        return n
                + IntStream.range(0, point.length)
                        .mapToDouble(a -> K[a] * point[a])
                        .sum();
    }

    private double[] onSides(int normal, ToDoubleBiFunction<double[], Integer> function) {
        double[][] points = box.nodes();
        points[normal] = new double[] {-halfWidths[normal], halfWidths[normal]};
        double[] values = sample(points, function);
        int inner = coupling.size();
        for (int axis = points.length - 1; axis >= 0; axis--) {
            values = axis == normal ? values : box.axis(axis).toModes().along(values, inner);
            inner *= points[axis].length;
        }
        return values;
    }

    private double[] sample(double[][] points, ToDoubleBiFunction<double[], Integer> function) {
        double[][] withComponents = Arrays.copyOf(points, points.length + 1);
        withComponents[points.length] =
                IntStream.range(0, coupling.size()).asDoubleStream().toArray();
        return Tensors.sample(
                withComponents,
                p -> p[points.length] < COMPONENTS
                        ? function.applyAsDouble(Arrays.copyOf(p, points.length), (int) p[points.length])
                        : 0,
                false);
    }
}
