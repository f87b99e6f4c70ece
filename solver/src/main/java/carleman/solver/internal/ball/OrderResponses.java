package carleman.solver.internal.ball;

import carleman.numerics.internal.Lazy;
import carleman.numerics.internal.Matrix;
import carleman.solver.internal.direct.DirectFunctional;
import carleman.solver.internal.direct.DirectMinimiser;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * The {@link BallMinimiser} of a linear wave under a flat weight, as a linear map of the Cauchy data of each angular
 * order. The map gives the amplitudes of the first modes, and then some sums for each of two norms: that of the misfit,
 * and that of the Neumann data. It is in scaled units, so it does not depend on the sound speed.
 *
 * <p>Rows for all N components of those norms would make the matrices several times larger, so the norms are estimated
 * from a few sums with random signs, after Charikar, Chen and Farach-Colton, "Finding frequent items in data streams".
 * The signs are fixed, and the estimate errs by a few per cent. Threads may share an instance.
 */
public final class OrderResponses {
    /** The sums for each norm, in all but the lowest orders. Those hold most of the data, and get more. */
    static final int FEWEST_SUMS = 8;

    static final int NORMS = 2;

    private final SpectralBall ball;
    private final DirectFunctional functional;
    private final List<Lazy<DirectMinimiser.Response>> kept;

    /** @param keeps whether each response is kept once it has been computed */
    public OrderResponses(SpectralBall ball, DirectFunctional functional, boolean keeps) {
        this.ball = ball;
        this.functional = functional;
        kept = Stream.generate(Lazy<DirectMinimiser.Response>::new)
                .limit(keeps ? ball.harmonics().orders() : 0)
                .toList();
    }

    SpectralBall ball() {
        return ball;
    }

    /** Returns the settings that the response of order 0 does not depend on. */
    String label() {
        return ball.harmonics().dimension() + " " + ball.degree() + " "
                + functional.space().resolved();
    }

    /** Returns the number of sums for each norm. */
    int sums(int order) {
        int components = functional.space().size();
        return Math.min(components, Math.max(FEWEST_SUMS, components / (2 + 2 * order)));
    }

    DirectMinimiser.Response of(int order) {
        return kept.isEmpty() ? compute(order) : kept.get(order).get(() -> compute(order));
    }

    private DirectMinimiser.Response compute(int order) {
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
        return new DirectMinimiser.Response(
                solved.ofDirichlet().above(Matrix.zero(sums, size)),
                solved.ofNeumann().above(weak));
    }
}
