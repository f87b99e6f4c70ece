package carleman.solver.internal.ball;

import static carleman.solver.internal.ball.OrderResponses.FEWEST_SUMS;
import static carleman.solver.internal.ball.OrderResponses.NORMS;

import carleman.numerics.internal.Harmonics;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.MatrixCache;
import carleman.numerics.internal.PackedMatrix;
import carleman.solver.internal.MinimiserOutput;
import carleman.solver.internal.direct.DirectMinimiser;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The {@link OrderResponses} for Cauchy data that are linear in some other input. The two maps are multiplied once, into
 * one matrix for each angular order. A frame then costs one small product for each harmonic, and no factorisation is
 * kept. Threads may share an instance.
 */
public final class LinearInverse {
    /** The map from the input of one order to its Cauchy data. */
    @FunctionalInterface
    public interface Input {
        /** Returns a map of the Cauchy data as one of the input, [output, input]. */
        Matrix compose(int order, DirectMinimiser.Response response);
    }

    private final SpectralBall ball;
    private final OrderResponses responses;

    /** Each takes the input of its order to the amplitudes of the first modes, and then to the sums for each norm. */
    private final List<PackedMatrix> orders;

    public LinearInverse(OrderResponses responses, Input input, MatrixCache cache) {
        this.responses = responses;
        ball = responses.ball();
        orders = cache.get(
                responses.label(), ball.harmonics().orders(), order -> input.compose(order, responses.of(order)));
    }

    /** Returns how many doubles an instance holds at most. */
    public static double storage(Harmonics harmonics, int degree, int inputs) {
        return IntStream.range(0, harmonics.orders())
                .mapToDouble(order -> ((degree - order) / 2.0 + 2 * NORMS * FEWEST_SUMS) * inputs
                        + Math.pow((degree - order) / 2.0, 2))
                .sum();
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
            int sums = responses.sums(l);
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
