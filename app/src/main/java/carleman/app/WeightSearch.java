package carleman.app;

import java.util.ArrayList;
import java.util.Arrays;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.Comparator;
import carleman.imaging.internal.CompletedCauchyData;
import java.util.function.Consumer;
import carleman.imaging.internal.DataMisfit;
import carleman.forward.internal.sensors.Frames;
import java.util.function.Function;
import java.util.List;
import java.math.MathContext;
import carleman.forward.Medium;
import carleman.reduction.internal.ResolutionPlan;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
/**
 * Finds the least steep Carleman weight under which Φ contracts to a trusted solution. A steeper weight contracts under a
 * stronger nonlinearity, but amplifies the noise more, so the search starts from a flat one. It changes no setting that
 * was stated.
 */
final class WeightSearch {
    /** The values of λ. Beyond the last, noise outweighed any gain on the problems of {@code check verdict}. */
    private static final double[] STEEPNESSES = Arrays.stream(System.getProperty("ladder", "0,1,2,3,4,6").split(",")).mapToDouble(Double::parseDouble).toArray();

    /**
     * The Carleman estimate needs η &lt; 1, and ηT² above |x|² on the boundary. The default η gives this ratio of the two,
     * unless the window is too short for it.
     */
    private static final double DECAY = Double.parseDouble(System.getProperty("decay", "1.15"));

    private static final double LARGEST_ETA = 0.9;

    /**
     * Inside G, w is clipped at this multiple of the peak of the data or of their linear reconstruction. The margin allows
     * for that reconstruction's error, since clipping the true wave would give a wrong fixed point.
     */
    private static final double CLIP_MARGIN = Double.parseDouble(System.getProperty("clip", "2"));

    /** Above twice this degree, each weight is first tried at this one, which costs less than an eighth. */
    private static final int TRIAL_DEGREE = 48;

    private static final double TRIAL_TOLERANCE = 1e-2;

    private final Medium medium;
    private final Pipeline pipeline;
    private final Consumer<Progress> listener;

    WeightSearch(Medium medium, Pipeline pipeline, Consumer<Progress> listener) {
        this.medium = medium;
        this.pipeline = pipeline;
        this.listener = listener;
    }

    /** Returns the attempt that is trusted, or else the one that fits best. */
    static Attempt best(List<Attempt> attempts) {
        return Collections.min(
                attempts,
                Comparator.comparing((Attempt a) -> !a.trusted()).thenComparingDouble(a -> a.dataMisfit().excess()));
    }

    /**
     * Tries ever steeper weights until a solution is trusted, and returns all attempts.
     *
     * @param least the λ below which the search need not look
     */
    List<Attempt> run(
            CompletedCauchyData boundary, Settings given, double least, Function<Pipeline.Solution, DataMisfit> assess) {
        if (isSingle(boundary, given)) {
            Pipeline.Solution solution = pipeline.solve(boundary, only(boundary, given));
            return List.of(new Attempt("", solution, assess.apply(solution)));
        }
        double[] lambdas = Arrays.stream(STEEPNESSES).filter(lambda -> lambda >= least).toArray();
        Settings steep = given;
        List<Attempt> attempts = new ArrayList<>();
        for (double lambda : lambdas) {
            Settings settings = only(boundary, steep.withWeightLambda(lambda));
            String remedy = lambda > 0 ? "a weight with λ = " + Units.text(lambda, 3) : "";
            if (lambda > 0) {
                steep = settings;
                listener.accept(new Progress("Trying " + remedy, 0));
            }
            if (lambda < lambdas[lambdas.length - 1] && !mayContract(boundary, settings)) {
                continue;
            }
            Pipeline.Solution solution = pipeline.solve(boundary, settings);
            attempts.add(new Attempt(remedy, solution, assess.apply(solution)));
            if (attempts.get(attempts.size() - 1).trusted()) {
                break;
            }
        }
        return attempts;
    }

    /** Returns whether there is only one weight to try. */
    boolean isSingle(CompletedCauchyData boundary, Settings given) {
        return medium.isLinear()
                || !given.remedies()
                || given.weightLambda().isPresent()
                || !given.isFlatInSpace(boundary.plan().observation().box().dimension());
    }

    /** Returns the settings for the stated λ, or else for a flat weight, with every automatic value filled in. */
    Settings only(CompletedCauchyData boundary, Settings given) {
        ResolutionPlan plan = boundary.plan();
        Settings settings = given.filledIn(plan);
        if (settings.weightLambda().orElse(0) == 0) {
            return settings.withWeightLambda(0).withWeightEta(0);
        }
        double eta = Math.min(LARGEST_ETA, DECAY * Math.pow(plan.observation().shortest() / plan.window(), 2));
        Settings result = settings.withWeightEta(settings.weightEta().orElse(rounded(eta)));
        if (settings.clip().isPresent() || medium.isLinear()) {
            return result;
        }
        double[] linear = pipeline.solveLinear(boundary, settings.withWeightLambda(0))
                .sample(SensorLayout.usualPixels(plan.observation().box()).coordinates());
        double peak = Math.max(Frames.peak(boundary.data()), Tensors.maxAbs(linear));
        return peak > 0 ? result.withClip(rounded(CLIP_MARGIN * peak)) : result;
    }

    private static double rounded(double value) {
        return new BigDecimal(value).round(new MathContext(2)).doubleValue();
    }

    /** Returns false if the iteration is costly, and fails even at a low resolution. */
    private boolean mayContract(CompletedCauchyData boundary, Settings settings) {
        int degree = settings.degree().orElseThrow();
        if (degree <= 2 * TRIAL_DEGREE) {
            return true;
        }
        int modes = (int) Math.ceil(settings.modes().orElseThrow() * (double) TRIAL_DEGREE / degree);
        Settings trial = settings.withDegree(TRIAL_DEGREE)
                .withModes(Math.max(2, modes))
                .withTolerance(Math.max(TRIAL_TOLERANCE, settings.tolerance()));
        return pipeline.solve(boundary, trial).candidate().convergence().settled();
    }
}
