package carleman.app;

import carleman.forward.Box;
import carleman.reduction.internal.PhiSettings;
import carleman.reduction.internal.ResolutionPlan;
import carleman.reduction.internal.ResolutionRequest;
import carleman.reduction.internal.SpaceTimeWeight;
import carleman.reduction.internal.box.BoxDiscretisation;
import carleman.solver.CarlemanWeight;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;

/**
 * The settings of the Carleman method. Each has a default, and the default resolution depends on the data. Instances
 * are immutable.
 */
public final class Settings {
    /** The defaults. */
    public static final Settings DEFAULT = new Settings();

    private static final double EPSILON = 1e-10;

    /**
     * The ε for a record that is too short. It leaves the undetermined part of p blank instead of filling it with
     * amplified noise.
     */
    private static final double SHORT_RECORD_EPSILON = 2e-3;

    private OptionalInt degree = OptionalInt.empty();
    private OptionalInt modes = OptionalInt.empty();
    private OptionalDouble window = OptionalDouble.empty();
    private CarlemanWeight weight = CarlemanWeight.PAPER;
    private OptionalDouble weightLambda = OptionalDouble.empty();
    private OptionalDouble weightEta = OptionalDouble.empty();
    private OptionalDouble clip = OptionalDouble.empty();
    private double rho = 1;
    private OptionalDouble epsilon = OptionalDouble.empty();
    private double tolerance = 1e-4;
    private int maxIterations = 40;
    private double cutoff = Double.POSITIVE_INFINITY;
    private boolean acceleration = true;
    private boolean verdict = true;
    private boolean remedies = true;
    private boolean completion = true;
    private boolean disc = true;
    private Optional<Box> support = Optional.empty();

    private Settings() {}

    private Settings change(Consumer<Settings> change) {
        Settings copy = new Settings();
        copy.degree = degree;
        copy.modes = modes;
        copy.window = window;
        copy.weight = weight;
        copy.weightLambda = weightLambda;
        copy.weightEta = weightEta;
        copy.clip = clip;
        copy.rho = rho;
        copy.epsilon = epsilon;
        copy.tolerance = tolerance;
        copy.maxIterations = maxIterations;
        copy.cutoff = cutoff;
        copy.acceleration = acceleration;
        copy.verdict = verdict;
        copy.remedies = remedies;
        copy.completion = completion;
        copy.disc = disc;
        copy.support = support;
        change.accept(copy);
        return copy;
    }

    private static void require(boolean valid, String rule, double value) {
        if (!valid) {
            throw new IllegalArgumentException(rule + ", but is " + value);
        }
    }

    /** Sets the polynomial degree along the longest axis. */
    public Settings withDegree(int value) {
        require(value >= 4, "the degree must be at least 4", value);
        return change(s -> s.degree = OptionalInt.of(value));
    }

    /** Sets N, the number of functions of the Klibanov basis. */
    public Settings withModes(int value) {
        require(value >= 2, "N must be at least 2", value);
        return change(s -> s.modes = OptionalInt.of(value));
    }

    /** Sets how much of the record to use, in the data's unit of time. A shorter record is used whole. */
    public Settings withWindow(double value) {
        require(value > 0, "the window must be positive", value);
        return change(s -> s.window = OptionalDouble.of(value));
    }

    /**
     * Sets the weight of Nguyen's paper, which depends on position alone, in scaled coordinates: the box centred, with its
     * largest half-width 1. Unless it is constant, it takes the place of the weight in space and time.
     */
    public Settings withWeight(CarlemanWeight value) {
        return change(s -> s.weight = value);
    }

    /**
     * Sets λ of the weight exp(2λ(|x|² − ηt²)), in scaled coordinates. Zero makes it flat. By default λ is the least that
     * gives a trusted result.
     */
    public Settings withWeightLambda(double value) {
        require(value >= 0 && Double.isFinite(value), "λ must be finite and not negative", value);
        return change(s -> s.weightLambda = OptionalDouble.of(value));
    }

    /** Sets η of that weight. By default ηT² is a little above |x|² on the boundary, where T is the window. */
    public Settings withWeightEta(double value) {
        require(value >= 0 && value <= 1, "η must lie between 0 and 1", value);
        return change(s -> s.weightEta = OptionalDouble.of(value));
    }

    /**
     * Sets the bound at which w is clipped inside G, in the unit of the data. It must exceed the true wave, and may be
     * infinite. By default w is clipped only under a weight in space and time, at a bound that is chosen from the data.
     */
    public Settings withClip(double value) {
        require(value > 0, "the bound must be positive", value);
        return change(s -> s.clip = OptionalDouble.of(value));
    }

    /** Sets ρ, the weight of the Neumann data against the equation. */
    public Settings withRho(double value) {
        require(value > 0, "ρ must be positive", value);
        return change(s -> s.rho = value);
    }

    /** Sets ε, the weight of the H¹ regularisation. Unless it is set, a record that is too short raises it. */
    public Settings withEpsilon(double value) {
        require(value >= 0, "ε must not be negative", value);
        return change(s -> s.epsilon = OptionalDouble.of(value));
    }

    /** Sets the relative change at which the iteration stops. */
    public Settings withTolerance(double value) {
        require(value > 0, "the tolerance must be positive", value);
        return change(s -> s.tolerance = value);
    }

    /** Sets the maximum number of iterations of one attempt. */
    public Settings withMaxIterations(int value) {
        require(value >= 1, "the limit of iterations must be at least 1", value);
        return change(s -> s.maxIterations = value);
    }

    /** Sets M of the cut-off χ_M: G fades to zero as √(w² + |∇w|²), in scaled coordinates, goes from M to 2M. */
    public Settings withCutoff(double value) {
        require(value > 0, "the cut-off must be positive", value);
        return change(s -> s.cutoff = value);
    }

    /** Turns Anderson acceleration on or off. */
    public Settings withAcceleration(boolean on) {
        return change(s -> s.acceleration = on);
    }

    /** Turns on or off the check of a nonlinear result by simulation. Without it a wrong fixed point goes unnoticed. */
    public Settings withVerdict(boolean on) {
        return change(s -> s.verdict = on);
    }

    /** Turns on or off the further attempts, under steeper weights, after one that fails. */
    public Settings withRemedies(boolean on) {
        return change(s -> s.remedies = on);
    }

    /** Turns on or off the completion of a partial or sparse view. Without it a gap holds zeros, which is faster. */
    public Settings withCompletion(boolean on) {
        return change(s -> s.completion = on);
    }

    /**
     * Turns on or off the disc as the domain inside a ring. Without it the square around that disc is used, which gives the
     * images of release 1.7.0 and earlier.
     */
    public Settings withDisc(boolean on) {
        return change(s -> s.disc = on);
    }

    /**
     * Sets the box in which sources may lie. The default is the box of the pixels, extended as far as the data show
     * sources.
     */
    public Settings withSupport(Box box) {
        return change(s -> s.support = Optional.of(box));
    }

    /** Returns the degree, or nothing if it is chosen from the data. */
    public OptionalInt degree() {
        return degree;
    }

    /** Returns N, or nothing if it is chosen from the data. */
    public OptionalInt modes() {
        return modes;
    }

    /** Returns the window, or nothing if it is chosen from the geometry. */
    public OptionalDouble window() {
        return window;
    }

    /** Returns the weight of Nguyen's paper. */
    public CarlemanWeight weight() {
        return weight;
    }

    /** Returns λ of the weight in space and time, or nothing if it is searched for. */
    public OptionalDouble weightLambda() {
        return weightLambda;
    }

    /** Returns η of that weight, or nothing if it is chosen from the window. */
    public OptionalDouble weightEta() {
        return weightEta;
    }

    /** Returns the bound at which w is clipped inside G, or nothing if none is set. */
    public OptionalDouble clip() {
        return clip;
    }

    /** Returns ρ. */
    public double rho() {
        return rho;
    }

    /** Returns ε. */
    public double epsilon() {
        return epsilon.orElse(EPSILON);
    }

    /** Returns the tolerance of the iteration. */
    public double tolerance() {
        return tolerance;
    }

    /** Returns the maximum number of iterations of one attempt. */
    public int maxIterations() {
        return maxIterations;
    }

    /** Returns M, which is infinite without a cut-off. */
    public double cutoff() {
        return cutoff;
    }

    /** Returns whether the iteration is accelerated. */
    public boolean acceleration() {
        return acceleration;
    }

    /** Returns whether a nonlinear result is checked by simulation. */
    public boolean verdict() {
        return verdict;
    }

    /** Returns whether a failed attempt is followed by others. */
    public boolean remedies() {
        return remedies;
    }

    /** Returns whether the paper's weight is constant on every scaled domain of a dimension. */
    boolean isFlatInSpace(int dimension) {
        return BoxDiscretisation.isFlat(weight, dimension);
    }

    /** Returns whether these settings can be used on a disc or a ball. */
    boolean allowsRound(int dimension) {
        return isFlatInSpace(dimension) && (disc || dimension == 3);
    }

    boolean completion() {
        return completion;
    }

    Optional<Box> support() {
        return support;
    }

    ResolutionRequest request() {
        return new ResolutionRequest(
                degree,
                modes,
                window,
                false,
                weightLambda.orElse(0) == 0 && BoxDiscretisation.allowsLowMemory(weight, rho));
    }

    /** Returns the parameters of Φ, for the data themselves or for a residual that corrects a known part of p. */
    PhiSettings ofPhi(boolean isCorrection) {
        return new PhiSettings(
                weight,
                new SpaceTimeWeight(weightLambda.orElse(0), weightEta.orElse(0)),
                rho,
                epsilon(),
                cutoff,
                clip.orElse(Double.POSITIVE_INFINITY),
                CarlemanContraction.iteration(this),
                isCorrection);
    }

    /** Returns these settings with every automatic value replaced by that of the plan. */
    Settings filledIn(ResolutionPlan plan) {
        return withWindow(plan.window())
                .withDegree(plan.degree())
                .withModes(plan.modes())
                .withEpsilon(epsilon.orElse(plan.isTooShort() ? SHORT_RECORD_EPSILON : EPSILON));
    }
}
