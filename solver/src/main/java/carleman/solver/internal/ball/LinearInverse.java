package carleman.solver.internal.ball;

import carleman.numerics.internal.Harmonics;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.MatrixCache;
import carleman.numerics.internal.PackedMatrix;
import carleman.solver.internal.MinimiserOutput;
import carleman.solver.internal.direct.DirectFunctional;
import carleman.solver.internal.direct.DirectMinimiser;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The {@link BallMinimiser} of a linear wave under a flat weight, as one matrix for each angular order. The minimiser
 * is linear in its Cauchy data, so if those are linear in some other input, the two maps are multiplied once. A frame
 * then costs one small product for each harmonic, and no factorisation is kept.
 *
 * <p>The misfit is a ratio of norms of all N components. Rows for each of them would make the matrices several times
 * larger, so the norms are estimated from a few sums with random signs, after Charikar, Chen and Farach-Colton,
 * "Finding frequent items in data streams". The signs are fixed, and the estimate errs by a few per cent. Threads may
 * share an instance.
 */
public final class LinearInverse {
    /** The sums for each norm, in all but the lowest orders. Those hold most of the data, and get more. */
    private static final int FEWEST_SUMS = 8;

    /** The norms of the misfit and of the Neumann data. */
    private static final int NORMS = 2;

    /** The map from the input of one order to its Cauchy data. */
    @FunctionalInterface
    public interface Input {
        /** Returns a map of the Cauchy data as one of the input, [output, input]. */
        Matrix compose(int order, DirectMinimiser.Response response);
    }

    private final SpectralBall ball;
    private final int components;

    /** Each takes the input of its order to the amplitudes of the first modes, and then to the sums for each norm. */
    private final List<PackedMatrix> orders;

    public LinearInverse(SpectralBall ball, DirectFunctional functional, Input input) {
        this.ball = ball;
        components = functional.space().size();
        // The matrix of order 0 depends on every other setting.
        String label = ball.harmonics().dimension() + " " + ball.degree() + " "
                + functional.space().resolved();
        orders = MatrixCache.installed()
                .get(label, ball.harmonics().orders(), order -> matrix(order, functional, input));
    }

    /** Returns how many doubles an instance holds at most. */
    public static double storage(Harmonics harmonics, int degree, int inputs) {
        return IntStream.range(0, harmonics.orders())
                .mapToDouble(order -> ((degree - order) / 2.0 + 2 * NORMS * FEWEST_SUMS) * inputs
                        + Math.pow((degree - order) / 2.0, 2))
                .sum();
    }

    /** Returns the number of sums for each norm. */
    private int sums(int order) {
        return Math.min(components, Math.max(FEWEST_SUMS, components / (2 + 2 * order)));
    }

    private Matrix matrix(int order, DirectFunctional functional, Input input) {
        double[] squares = functional.space().coupling().diagonal();
        int size = squares.length;
        int sums = sums(order);

        Matrix weak = Matrix.zero(sums, size);
        SplittableRandom signs = new SplittableRandom(order);
        for (int j = 0; j < size; j++) {
            weak.values()[j % sums * size + j] =
                    (signs.nextBoolean() ? 1 : -1) / Math.sqrt(BallMinimiser.weakScale(order, squares[j]));
        }
        DirectMinimiser.Response solved = DirectMinimiser.response(
                BallMinimiser.axis(ball, order, functional, Optional.empty()), functional, weak);

        return input.compose(
                order,
                new DirectMinimiser.Response(
                        solved.ofDirichlet().above(Matrix.zero(sums, size)),
                        solved.ofNeumann().above(weak)));
    }

    public SpectralBall ball() {
        return ball;
    }

    /**
     * Returns the combination ψᵀW of the minimiser, without the modes that are not resolved, for inputs [harmonic,
     * input].
     */
    public MinimiserOutput solve(double[] inputs) {
        Harmonics harmonics = ball.harmonics();
        double[] combination = new double[ball.functions()];
        double[][] squares = new double[NORMS][orders.size()];
        IntStream.range(0, orders.size()).parallel().forEach(l -> {
            int sums = sums(l);
            int rows = orders.get(l).rows();
            int modes = rows - NORMS * sums;
            int length = inputs.length / harmonics.size();
            double[] outputs = new double[harmonics.count(l) * rows];
            orders.get(l).add(harmonics.count(l), rows, length, inputs, harmonics.first(l) * length, outputs, 0);
            for (int i = 0; i < harmonics.count(l); i++) {
                System.arraycopy(outputs, i * rows, combination, ball.start(harmonics.first(l) + i), modes);
                for (int j = 0; j < NORMS * sums; j++) {
                    squares[j / sums][l] += Math.pow(outputs[i * rows + modes + j], 2);
                }
            }
        });
        double misfit = MinimiserOutput.share(
                Arrays.stream(squares[0]).sum(), Arrays.stream(squares[1]).sum(), 0);
        return new MinimiserOutput(combination, 0, Double.isFinite(misfit), misfit);
    }
}
