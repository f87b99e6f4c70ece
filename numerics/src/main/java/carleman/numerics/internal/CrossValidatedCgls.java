package carleman.numerics.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * {@link Cgls} with cross-validated stopping and reweighting, both learnt from pilot runs.
 *
 * <p>A pilot run leaves out some channels, and stops when its prediction of them no longer improves, since further
 * steps would fit noise or model error. The final run uses all channels, and at most that many steps.
 *
 * <p>Each pilot run also sets the prior variances of the next run to the local mean square of its solution, after
 * Gorodnitsky and Rao, "Sparse signal reconstruction from limited data using FOCUSS". The undetermined part of the
 * solution then concentrates at existing sources instead of forming streaks. The result scales with b, but is not
 * linear in it.
 *
 * @param iterations the maximum number of steps of all runs together
 * @param shape the shape of x, with the last axis fastest
 * @param channels the number of equal parts of b, such as traces, whose errors are independent
 */
public record CrossValidatedCgls(int iterations, int[] shape, int channels, boolean reweighted)
        implements LeastSquaresSolver {
    /** A run stops when a step lowers the squared misfit by less than this fraction. */
    private static final double LEAST_GAIN = 2e-3;

    /**
     * The misfits at which a pilot run and the final run stop. The second is about the accuracy of the forward models.
     */
    private static final double PILOT_MISFIT = 5e-3;

    private static final double LEAST_MISFIT = 3e-4;

    /**
     * A run stops when a step changes x by less than this fraction of its norm. The values are for the final run and
     * for a pilot run.
     */
    private static final double LEAST_MOVE = 5e-4;

    private static final double PILOT_MOVE = 0.05;

    /**
     * A pilot run stops after this many consecutive steps without improving its prediction, which does not improve
     * monotonically.
     */
    private static final int PATIENCE = 2;

    /**
     * A stalled prediction limits the steps only if its relative error exceeds this. A smaller error may still be
     * improving slowly.
     */
    private static final double NOISY = 0.02;

    /** If the first pilot run leaves this misfit, as measured data do, the second is skipped. */
    private static final double ROUGH = 0.3;

    /** The fraction of the iterations that a pilot may take, and the least move of its steps. */
    private record Stage(double share, double leastMove) {}

    private static final Stage FIRST_PILOT = new Stage(1 / 6.0, PILOT_MOVE);
    private static final Stage SECOND_PILOT = new Stage(1 / 4.0, 0);

    /** With fewer iterations than this, no pilot run is made. */
    private static final int FEWEST_ITERATIONS = 18;

    /** One channel in this many is left out of a pilot, if that makes at least two. */
    private static final int LEFT_OUT = 8;

    /** The smallest variance, as a fraction of the greatest, so that faint parts still grow. */
    private static final double LEAST_VARIANCE = 0.01;

    /**
     * The outcome of a pilot run.
     *
     * @param limit the number of useful steps, if further ones made the prediction worse
     * @param rough whether the misfit of the fitted channels stayed large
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

    /** @param settled the relative change of x at which the run stops, unless its prediction has just stalled */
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
