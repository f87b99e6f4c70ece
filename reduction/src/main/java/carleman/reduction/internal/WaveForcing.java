package carleman.reduction.internal;

import carleman.forward.Nonlinearity;
import carleman.forward.Nonlinearity.Argument;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.MatrixProduct;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Tensors;
import carleman.solver.internal.CutOff;
import carleman.solver.internal.spectral.Forcing;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Evaluates 𝒢_m = ∫ G(x, t, w, ∇w, w_t) Ψ_m dt / c², with w = Σ w_n Ψ_n. It transforms a few nodes at a time to the
 * quadrature times and back, so the whole wave is never stored. G is evaluated in the user's units.
 */
final class WaveForcing implements Forcing {
    private static final int NODES_AT_ONCE = 48;
    private static final int TASKS = 16;

    private final List<Argument> arguments;
    private final double bound;
    private final Scaling scaling;
    private final double clip;
    private final int components;
    private final double[] inverseSpeedSquared;
    private final double[][] positions;
    private final int times;
    private final Matrix toTimes;
    private final Matrix toRates;
    private final Matrix toModes;
    private final List<Workspace> workspaces;

    /**
     * @param bound M of the cut-off χ_M, or infinity
     * @param clip the bound at which w is clipped, or infinity
     */
    WaveForcing(
            Nonlinearity term,
            double bound,
            double clip,
            Scaling scaling,
            TimeModes modes,
            NonlinearTerms.Nodes nodes) {
        this.bound = bound;
        this.clip = clip;
        this.scaling = scaling;
        components = modes.coupling().size();
        inverseSpeedSquared = nodes.inverseSpeedSquared();
        positions = nodes.positions();
        Set<Argument> needed = new LinkedHashSet<>(term.arguments());
        if (Double.isFinite(bound)) {
            needed.add(Argument.W);
            IntStream.range(0, positions.length).forEach(axis -> needed.add(Argument.slope(axis)));
        }
        arguments = List.copyOf(needed);

        Quadrature rule = modes.rule();
        times = rule.size();
        toTimes = modes.at(0, rule.nodes());
        toRates = modes.at(1, rule.nodes());
        double unit = scaling.time() * scaling.time();
        toModes = Matrix.of(times, components, (q, n) -> unit * rule.weights()[q] * toTimes.get(n, q));
        workspaces = Stream.generate(() -> new Workspace(term, rule.nodes()))
                .limit(TASKS)
                .toList();
    }

    @Override
    public boolean usesValues() {
        return arguments.contains(Argument.W) || arguments.contains(Argument.WT);
    }

    @Override
    public boolean usesSlope(int axis) {
        return arguments.contains(Argument.slope(axis));
    }

    @Override
    public void evaluate(double[] values, double[][] slopes, double[] result) {
        int nodes = positions[0].length;
        IntStream.range(0, TASKS).parallel().forEach(task -> {
            for (int first = task * NODES_AT_ONCE; first < nodes; first += TASKS * NODES_AT_ONCE) {
                workspaces.get(task).evaluate(first, Math.min(NODES_AT_ONCE, nodes - first), values, slopes, result);
            }
        });
    }

    /** One task's arrays [node, time], and its kernel. */
    private final class Workspace {
        private final Nonlinearity.Kernel kernel;
        private final double[][] fields = new double[arguments.size()][NODES_AT_ONCE * times];
        private final double[][] declared;
        private final double[] term = new double[NODES_AT_ONCE * times];
        private final double[] sizes = new double[Double.isFinite(bound) ? term.length : 0];

        Workspace(Nonlinearity nonlinearity, double[] nodes) {
            kernel = nonlinearity.kernel();
            declared = nonlinearity.arguments().stream()
                    .map(a -> fields[arguments.indexOf(a)])
                    .toArray(double[][]::new);
            if (arguments.contains(Argument.T)) {
                Arrays.setAll(fields[arguments.indexOf(Argument.T)], i -> nodes[i % times] * scaling.time());
            }
        }

        void evaluate(int first, int count, double[] values, double[][] slopes, double[] result) {
            Arrays.fill(sizes, 0);
            for (int a = 0; a < fields.length; a++) {
                switch (arguments.get(a)) {
                    case X -> position(0, first, count, fields[a]);
                    case Y -> position(1, first, count, fields[a]);
                    case Z -> position(2, first, count, fields[a]);
                    case W -> {
                        wave(values, first, count, 1, fields[a]);
                        clip(fields[a]);
                    }
                    case WX -> wave(slopes[0], first, count, scaling.length(), fields[a]);
                    case WY -> wave(slopes[1], first, count, scaling.length(), fields[a]);
                    case WZ -> {
                        if (slopes.length == 3) {
                            wave(slopes[2], first, count, scaling.length(), fields[a]);
                        }
                    }
                    case WT -> {
                        product(count, values, first * components, toRates, fields[a], 0);
                        Tensors.scale(fields[a], 0, count * times, 1 / scaling.time());
                    }
                    case T -> {}
                }
            }
            kernel.evaluate(declared, count * times, term);
            for (int i = 0; i < Math.min(sizes.length, count * times); i++) {
                term[i] = CutOff.apply(term[i], Math.sqrt(sizes[i]), bound);
            }
            for (int node = 0; node < count && inverseSpeedSquared.length > 0; node++) {
                Tensors.scale(term, node * times, times, inverseSpeedSquared[first + node]);
            }
            product(count, term, 0, toModes, result, first * components);
        }

        private void wave(double[] modes, int first, int count, double unit, double[] field) {
            product(count, modes, first * components, toTimes, field, 0);
            for (int i = 0; i < sizes.length; i++) {
                sizes[i] += field[i] * field[i];
            }
            Tensors.scale(field, 0, count * times, 1 / unit);
        }

        private void clip(double[] w) {
            for (int i = 0; i < w.length && Double.isFinite(clip); i++) {
                w[i] = w[i] > clip ? clip : w[i] < -clip ? -clip : w[i];
            }
        }

        private void position(int axis, int first, int count, double[] field) {
            for (int node = 0; node < count && axis < positions.length; node++) {
                Arrays.fill(field, node * times, (node + 1) * times, positions[axis][first + node]);
            }
        }
    }

    private static void product(int rows, double[] left, int from, Matrix right, double[] result, int to) {
        int columns = right.columns();
        Arrays.fill(result, to, to + rows * columns, 0);
        MatrixProduct.ofThread()
                .add(
                        rows,
                        columns,
                        right.rows(),
                        left,
                        from,
                        right.rows(),
                        right.values(),
                        0,
                        columns,
                        1,
                        result,
                        to,
                        columns);
    }
}
