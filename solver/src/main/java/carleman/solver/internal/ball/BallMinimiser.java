package carleman.solver.internal.ball;

import carleman.numerics.internal.Harmonics;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Tensors;
import carleman.solver.internal.MinimiserOutput;
import carleman.solver.internal.direct.ComponentSpace;
import carleman.solver.internal.direct.DirectFunctional;
import carleman.solver.internal.direct.DirectMinimiser;
import carleman.solver.internal.direct.ModalAxis;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Minimises a {@link DirectFunctional} on a {@link SpectralBall}. The weight is radial, so each angular order is a
 * problem of its own, and all its harmonics share one factorisation. Threads may share an instance.
 */
public final class BallMinimiser {
    /**
     * Cauchy data, as [harmonic, component].
     */
    public record Data(double[] dirichlet, double[] neumann) {}

    /**
     * Under a steep weight the Dirichlet data are penalised instead of imposed, which lowers the effect of their noise
     * several times. Their factor is about the wave number at which the normal derivative holds its energy: this value
     * combined with the angular order.
     */
    private static final double STIFFNESS = 10;

    private final SpectralBall ball;
    private final Harmonics harmonics;
    private final ComponentSpace space;
    private final int size;
    private final List<DirectMinimiser> orders;

    public BallMinimiser(SpectralBall ball, DirectFunctional functional) {
        this.ball = ball;
        harmonics = ball.harmonics();
        space = functional.space();
        size = space.size();
        Optional<Quadrature> rule = functional.isFlat()
                ? Optional.empty()
                : Optional.of(BallNodes.radialRule(harmonics.dimension(), ball.degree()));
        orders = IntStream.range(0, harmonics.orders())
                .parallel()
                .mapToObj(order -> functional.minimiser(List.of(axis(ball, order, functional, rule)), 1))
                .toList();
    }

    /** Returns the radial axis of one angular order. A steep weight is integrated by the rule. */
    static ModalAxis axis(SpectralBall ball, int order, DirectFunctional functional, Optional<Quadrature> rule) {
        RadialModes radial = ball.radial(order);
        Optional<Matrix> covariance = rule.map(nodes -> {
            Matrix all = radial.at(nodes.nodes(), false);
            return functional.covariance(Matrix.of(all.rows(), radial.modes(), all::get), nodes, 1);
        });
        return new ModalAxis(
                radial.eigenvalues(),
                radial.flux(),
                radial.lift(),
                radial.ownFlux(),
                covariance,
                functional.isFlat() ? Double.POSITIVE_INFINITY : Math.hypot(STIFFNESS, order));
    }

    /** Returns how many doubles a minimiser holds. */
    public static double storage(Harmonics harmonics, int degree, int components) {
        return IntStream.range(0, harmonics.orders())
                .mapToDouble(order -> DirectMinimiser.storage(components, (degree - order) / 2.0)
                        + Math.pow((degree - order) / 2.0, 2))
                .sum();
    }

    public SpectralBall ball() {
        return ball;
    }

    public ComponentSpace space() {
        return space;
    }

    /** Writes the minimiser for the modes of 𝒢. */
    void minimise(Data data, double[] forcing, double[] result) {
        IntStream.range(0, harmonics.size()).parallel().forEach(h -> {
            int from = ball.start(h) * size;
            double[] w = solve(h, data, Arrays.copyOfRange(forcing, from, (ball.start(h + 1) - 1) * size));
            System.arraycopy(w, 0, result, from, w.length);
        });
    }

    /** Returns one combination of the components of the minimiser for 𝒢 = 0, without ever holding all of W. */
    public MinimiserOutput solveLinear(Data data, double[] factors) {
        return output(data, factors, h -> solve(h, data, new double[(ball.start(h + 1) - ball.start(h) - 1) * size]));
    }

    /** Returns one combination of the components of W. */
    public MinimiserOutput combine(Data data, double[] w, double[] factors) {
        return output(data, factors, h -> Arrays.copyOfRange(w, ball.start(h) * size, ball.start(h + 1) * size));
    }

    /** Returns the minimiser's part for one harmonic, [radial function, component]. */
    private double[] solve(int harmonic, Data data, double[] forcing) {
        int order = harmonics.order(harmonic);
        DirectMinimiser.Solution solution =
                orders.get(order).solve(forcing, row(data.dirichlet, harmonic), row(data.neumann, harmonic));
        double[] w = Arrays.copyOf(solution.modes(), forcing.length + size);
        Kernels.FASTEST.add(size, 1 / ball.radial(order).boundaryValue(), solution.dirichlet(), 0, w, forcing.length);
        return w;
    }

    private double[] row(double[] data, int harmonic) {
        return Arrays.copyOfRange(data, harmonic * size, (harmonic + 1) * size);
    }

    private MinimiserOutput output(Data data, double[] factors, IntFunction<double[]> ofHarmonic) {
        double[] combination = new double[ball.functions()];
        double[] residual = Tensors.scaled(-1, data.neumann);
        IntStream.range(0, harmonics.size()).parallel().forEach(h -> {
            RadialModes radial = ball.radial(harmonics.order(h));
            double[] w = ofHarmonic.apply(h);
            for (int k = 0; k <= radial.modes(); k++) {
                combination[ball.start(h) + k] = Kernels.FASTEST.dot(size, factors, 0, w, k * size);
                double flux = k < radial.modes() ? radial.flux()[k] : radial.ownFlux() * radial.boundaryValue();
                Kernels.FASTEST.add(size, flux, w, k * size, residual, h * size);
            }
        });
        double misfit =
                MinimiserOutput.share(weakNorm(residual), weakNorm(data.neumann), Tensors.sumOfSquares(data.dirichlet));
        return new MinimiserOutput(combination, 0, Double.isFinite(misfit), misfit);
    }

    /** Returns 1 + ω² + l², by which the weak norm divides each square. */
    static double weakScale(int order, double squaredFrequency) {
        return 1 + order * order + squaredFrequency;
    }

    private double weakNorm(double[] values) {
        double[] squares = space.coupling().diagonal();
        double sum = 0;
        for (int h = 0; h < harmonics.size(); h++) {
            int order = harmonics.order(h);
            for (int j = 0; j < size; j++) {
                sum += values[h * size + j] * values[h * size + j] / weakScale(order, squares[j]);
            }
        }
        return sum;
    }
}
