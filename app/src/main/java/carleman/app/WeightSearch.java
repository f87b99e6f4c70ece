package carleman.app;

import carleman.forward.Box;
import carleman.forward.Medium;
import carleman.imaging.internal.CompletedCauchyData;
import carleman.imaging.internal.DataMisfit;
import carleman.numerics.internal.Units;
import carleman.reduction.internal.ObservationTime;
import carleman.reduction.internal.ResolutionPlan;
import carleman.reduction.internal.TooSteepException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Finds the least steep Carleman weight under which Φ contracts to a solution that explains the data. A steeper weight
 * contracts under a stronger nonlinearity, but amplifies the noise more, so the search starts from a flat one. It changes
 * no setting that was stated.
 */
final class WeightSearch {
    /**
     * The values of λ|x|² at the farthest point of the boundary. Beyond the last, the amplified noise outweighed any gain on
     * the problems of {@code check verdict}.
     */
    private static final double[] STEEPNESSES = {0, 2, 4, 6, 8};

    /**
     * The Carleman estimate needs η &lt; 1, and ηT² above |x|² on the boundary. The default η gives this ratio of the two,
     * unless the window is too short for it.
     */
    private static final double DECAY = 1.15;

    private static final double LARGEST_ETA = 0.9;

    /**
     * A weight that barely contracts gives a trusted but poor image. So the search goes on while the misfit beyond the noise
     * exceeds this, and falls.
     */
    private static final double CLOSE_FIT = 0.01;

    /**
     * If a steeper weight changes an untrusted image by less than this fraction of its misfit, the fault lies with the data
     * or the medium, and the search ends.
     */
    private static final double SAME_IMAGE = 0.1;

    /**
     * On a disc or a ball, each weight is first tried at these degrees, if that costs at most the given fraction of the full
     * resolution. On a box the factorisation would cost as much as at the full one.
     */
    private static final int TRIAL_DEGREE_2D = 48;

    private static final int TRIAL_DEGREE_3D = 24;
    private static final double TRIAL_COST = 0.125;
    /** A trial must gain two digits in this many steps. A slower iteration would cost more than one under the next weight. */
    private static final int TRIAL_ITERATIONS = 12;

    private static final double TRIAL_TOLERANCE = 1e-2;

    private final Medium medium;
    private final Pipeline pipeline;
    private final Consumer<Progress> listener;

    WeightSearch(Medium medium, Pipeline pipeline, Consumer<Progress> listener) {
        this.medium = medium;
        this.pipeline = pipeline;
        this.listener = listener;
    }

    /** Returns the trusted attempt that fits best, or else any attempt that does. */
    static Attempt best(List<Attempt> attempts) {
        return Collections.min(
                attempts,
                Comparator.comparing((Attempt a) -> !a.trusted())
                        .thenComparingDouble(a -> a.dataMisfit().excess()));
    }

    /** Returns whether some settings leave a choice of weights. */
    boolean searches(Settings given, int dimension) {
        return !medium.isLinear()
                && given.remedies()
                && given.weightLambda().isEmpty()
                && given.isFlatInSpace(dimension);
    }

    /**
     * Tries ever steeper weights, and returns all attempts.
     *
     * @param least the λ below which the search need not look
     */
    List<Attempt> run(
            CompletedCauchyData boundary,
            Settings given,
            double least,
            Function<Pipeline.Solution, DataMisfit> assess) {
        ObservationTime domain = boundary.plan().observation();
        boolean searches = searches(given, domain.box().dimension());
        double[] lambdas = searches
                ? Arrays.stream(STEEPNESSES)
                        .map(steepness -> Units.rounded(steepness / Math.pow(domain.scaledReach(), 2), 2))
                        .filter(lambda -> lambda >= least)
                        .toArray()
                : new double[] {given.weightLambda().orElse(0)};
        Settings filled = given.filledIn(boundary.plan());
        Clipping clipping = new Clipping(medium, pipeline, boundary, filled);
        List<Attempt> attempts = new ArrayList<>();
        for (double lambda : lambdas) {
            Settings settings = weighted(filled, lambda, boundary.plan());
            String remedy = searches && lambda > 0 ? "a weight with λ = " + Units.text(lambda, 3) : "";
            if (!remedy.isEmpty()) {
                listener.accept(new Progress("Trying " + remedy, 0));
            }
            try {
                if (lambda < lambdas[lambdas.length - 1] && !mayContract(boundary, settings, clipping)) {
                    continue;
                }
                Pipeline.Solution solution = clipping.solve(settings);
                attempts.add(new Attempt(remedy, solution, assess.apply(solution)));
            } catch (TooSteepException e) {
                if (attempts.isEmpty()) {
                    throw e;
                }
                break;
            }
            if (isFinished(attempts, domain.box())) {
                break;
            }
        }
        return attempts;
    }

    private static boolean isFinished(List<Attempt> attempts, Box box) {
        Attempt last = attempts.get(attempts.size() - 1);
        Attempt best = best(attempts);
        if (best.trusted()) {
            boolean needsNoWeight =
                    last.remedy().isEmpty() && last.convergence().settled();
            // Without a simulation the misfit is that of the minimiser, which a steeper weight lowers whatever the
            // image.
            return needsNoWeight
                    || !last.settings().verdict()
                    || !best.equals(last)
                    || last.dataMisfit().excess() <= CLOSE_FIT;
        }
        Attempt before = attempts.get(Math.max(0, attempts.size() - 2));
        return attempts.size() > 1
                && before.convergence().settled()
                && last.convergence().settled()
                && last.candidate().distanceFrom(before.candidate(), box)
                        <= SAME_IMAGE * Math.min(1, last.dataMisfit().excess());
    }

    private static Settings weighted(Settings settings, double lambda, ResolutionPlan plan) {
        double eta = Math.min(LARGEST_ETA, DECAY * Math.pow(plan.observation().shortest() / plan.window(), 2));
        return settings.withWeightLambda(lambda)
                .withWeightEta(lambda == 0 ? 0 : settings.weightEta().orElse(Units.rounded(eta, 2)));
    }

    /** Returns false if the iteration is costly, and fails or is slow even at a low resolution. */
    private static boolean mayContract(CompletedCauchyData boundary, Settings settings, Clipping clipping) {
        ObservationTime domain = boundary.plan().observation();
        int degree = domain.box().dimension() == 2 ? TRIAL_DEGREE_2D : TRIAL_DEGREE_3D;
        double share = (double) degree / settings.degree().orElseThrow();
        if (!domain.isRound() || Math.pow(share, domain.box().dimension() + 1) > TRIAL_COST) {
            return true;
        }
        Settings trial = settings.withDegree(degree)
                .withModes((int) Math.max(2, Math.ceil(share * settings.modes().orElseThrow())))
                .withMaxIterations(TRIAL_ITERATIONS)
                .withTolerance(Math.max(TRIAL_TOLERANCE, settings.tolerance()));
        return clipping.solve(trial).candidate().convergence().settled();
    }
}
