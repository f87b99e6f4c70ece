package carleman.numerics.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * {@link Cgls} that learn from pilot runs when to stop, and where the solution lies.
 *
 * <p>A pilot leaves out some channels, and ends when it no longer predicts them better: from there on it would fit
 * noise or the model's own errors. The last run takes all channels, and no more steps than that.
 *
 * <p>Each pilot also gives the next run its prior variances, the local size of its own solution, after Gorodnitsky and
 * Rao, "Sparse signal reconstruction from limited data using FOCUSS". What the data leave open then goes where there is
 * something already, and not into streaks. The result scales with b, of either sign, but is not linear in it.
 *
 * @param iterations the most steps of all runs together
 * @param shape that of x, the last axis fastest
 * @param channels the equal parts of b, such as traces, whose errors are independent
 */
public record CrossValidatedCgls(int iterations, int[] shape, int channels, boolean reweighted)
        implements LeastSquaresSolver {
    /** A step that lowers the squared misfit by less than this share is the last: the rest is noise. */
    private static final double LEAST_GAIN = 2e-3;

    /** The misfits at which a pilot has shown enough, and at which a run has reached the accuracy of any model. */
    private static final double PILOT_MISFIT = 5e-3;

    private static final double LEAST_MISFIT = 3e-4;

    /** The share of its norm by which a step must move x: in the last run, and in one that only tells where x lies. */
    private static final double LEAST_MOVE = 5e-4;

    private static final double PILOT_MOVE = 0.05;

    /** A pilot ends after this many steps in a row without such a gain, since its predictions do not improve evenly. */
    private static final int PATIENCE = 2;

    /** A prediction that is worse than this has failed; one that is better may merely be slow to improve. */
    private static final double NOISY = 0.02;

    /** Data that leave this misfit, as measured ones do, would teach a second pilot nothing. */
    private static final double ROUGH = 0.3;

    /** The share of the iterations that a pilot may take, and the least move of its steps. */
    private record Stage(double share, double leastMove) {}

    private static final Stage FIRST_PILOT = new Stage(1 / 6.0, PILOT_MOVE);
    private static final Stage SECOND_PILOT = new Stage(1 / 4.0, 0);

    /** With fewer there is no pilot. */
    private static final int FEWEST_ITERATIONS = 18;

    /** One channel in this many is left out of a pilot, if that makes at least two. */
    private static final int LEFT_OUT = 8;

    /** The least variance, as a share of the greatest, so that faint parts still grow. */
    private static final double LEAST_VARIANCE = 0.01;

    /**
     * How a pilot ended.
     *
     * @param limit the steps that were worth taking, if more were not
     * @param rough whether it then missed much of the very channels that it fitted
     */
    private record Pilot(double[] solution, int steps, OptionalInt limit, boolean rough) {}

    @Override
    public double[] solve(LinearOperator a, double[] b, double[] support, DoubleConsumer misfits) {
        double size = Tensors.sumOfSquares(b);
        double[] variances = support;
        int left = iterations;
        int limit = iterations;
        if (iterations >= FEWEST_ITERATIONS) {
            double[] fitted = fitted(b);
            for (Stage stage : reweighted ? List.of(FIRST_PILOT, SECOND_PILOT) : List.of(SECOND_PILOT)) {
                Pilot pilot = pilot(
                        new Cgls(a, b, variances, fitted), (int) (stage.share * iterations), stage.leastMove, misfits);
                variances = reweighted ? Tensors.multiply(variances(pilot.solution), support) : support;
                left -= pilot.steps;
                limit = Math.min(left, pilot.limit.orElse(left));
                if (pilot.rough) {
                    break;
                }
            }
        }
        double[] all = new double[b.length];
        Arrays.fill(all, 1);
        Cgls run = new Cgls(a, b, variances, all);
        double before = size;
        for (int step = 0; step < limit && run.step(); step++) {
            double remaining = run.remaining();
            misfits.accept(Math.sqrt(remaining / size));
            if (before - remaining < LEAST_GAIN * remaining
                    || remaining < LEAST_MISFIT * LEAST_MISFIT * size
                    || run.moved() < LEAST_MOVE) {
                break;
            }
            before = remaining;
        }
        return run.solution();
    }

    /** @param settled the move at which the pilot ends, unless its predictions have just stalled */
    private static Pilot pilot(Cgls run, int most, double settled, DoubleConsumer misfits) {
        double size = run.remaining();
        double leftOut = run.unpredicted();
        double least = leftOut;
        int steps = 0;
        int idle = 0;
        while (steps < most
                && (idle > 0 || run.moved() > settled)
                && run.remaining() > PILOT_MISFIT * PILOT_MISFIT * size
                && run.step()) {
            steps++;
            misfits.accept(Math.sqrt(run.remaining() / size));
            double unpredicted = run.unpredicted();
            idle = unpredicted > NOISY * NOISY * leftOut && least - unpredicted < LEAST_GAIN * unpredicted
                    ? idle + 1
                    : 0;
            if (idle == PATIENCE) {
                return new Pilot(
                        run.solution(),
                        steps,
                        OptionalInt.of(steps - 1),
                        run.remaining() - unpredicted > ROUGH * ROUGH * (size - leftOut));
            }
            least = Math.min(least, unpredicted);
        }
        return new Pilot(run.solution(), steps, OptionalInt.empty(), false);
    }

    /** The channels to leave out are chosen by their rank in energy, so that their order does not matter. */
    private double[] fitted(double[] b) {
        int length = b.length / channels;
        double[] energies = new double[channels];
        Arrays.setAll(energies, c -> Kernels.FASTEST.dot(length, b, c * length, b, c * length));
        List<Integer> ranked = IntStream.range(0, channels)
                .boxed()
                .sorted(Comparator.comparingDouble(c -> energies[c]))
                .toList();
        double[] fitted = new double[b.length];
        Arrays.fill(fitted, 1);
        for (int rank = LEFT_OUT / 2; rank < channels && channels >= 2 * LEFT_OUT; rank += LEFT_OUT) {
            Arrays.fill(fitted, ranked.get(rank) * length, (ranked.get(rank) + 1) * length, 0);
        }
        return fitted;
    }

    private double[] variances(double[] x) {
        return Arrays.stream(LocalRms.of(x, shape))
                .map(size -> size + LEAST_VARIANCE)
                .toArray();
    }
}
