package carleman.solver.elliptic;

import carleman.solver.CarlemanWeight;
import carleman.solver.internal.Contraction;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/**
 * Algorithm 1 of Nguyen, "The Carleman contraction mapping method for quasilinear elliptic equations with
 * over-determined boundary data", by fourth-order differences. One sparse factorisation serves all iterations and all
 * components. Instances are immutable.
 */
public final class EllipticSolver {
    /** The defaults. */
    public static final EllipticSolver DEFAULT = new EllipticSolver();

    private static final double TOLERANCE = 1e-9;

    private CarlemanWeight weight = CarlemanWeight.PAPER;
    private double epsilon = 1e-12;
    private double rho = 10;
    private double threshold;
    private double cutoff = Double.POSITIVE_INFINITY;
    private int maxIterations = 200;
    private boolean acceleration = true;
    private boolean smoothing = true;
    private double[][] guess = new double[0][];

    private EllipticSolver() {}

    private EllipticSolver change(boolean valid, String rule, Consumer<EllipticSolver> change) {
        if (!valid) {
            throw new IllegalArgumentException(rule);
        }
        EllipticSolver copy = new EllipticSolver();
        copy.weight = weight;
        copy.epsilon = epsilon;
        copy.rho = rho;
        copy.threshold = threshold;
        copy.cutoff = cutoff;
        copy.maxIterations = maxIterations;
        copy.acceleration = acceleration;
        copy.smoothing = smoothing;
        copy.guess = guess;
        change.accept(copy);
        return copy;
    }

    /** Sets the Carleman weight, in the coordinates of the mesh. */
    public EllipticSolver withWeight(CarlemanWeight value) {
        return change(true, "", s -> s.weight = value);
    }

    /** Sets ε, the weight of the H² regularisation. The default is 1e-12. */
    public EllipticSolver withEpsilon(double value) {
        return change(value >= 0, "ε must not be negative", s -> s.epsilon = value);
    }

    /** Sets ρ, the weight of the Neumann data against the equation. The default is 10. */
    public EllipticSolver withRho(double value) {
        return change(value > 0, "ρ must be positive", s -> s.rho = value);
    }

    /**
     * Sets κ0: the iteration stops once ‖Φ(u) − u‖ in L² is at most this. It always stops at a relative change of 1e-9.
     */
    public EllipticSolver withThreshold(double value) {
        return change(value >= 0, "κ0 must not be negative", s -> s.threshold = value);
    }

    /** Sets M of the cut-off χ_M: F fades to zero as √(|u|² + |∇u|²) goes from M to 2M. */
    public EllipticSolver withCutoff(double value) {
        return change(value > 0, "the cut-off must be positive", s -> s.cutoff = value);
    }

    /** Sets the maximum number of iterations. The default is 200. */
    public EllipticSolver withMaxIterations(int value) {
        return change(value >= 1, "the limit of iterations must be at least 1", s -> s.maxIterations = value);
    }

    /** Turns Anderson acceleration on or off. */
    public EllipticSolver withAcceleration(boolean on) {
        return change(true, "", s -> s.acceleration = on);
    }

    /** Turns on or off the smoothing of noisy boundary data. Clean data are never changed. */
    public EllipticSolver withSmoothing(boolean on) {
        return change(true, "", s -> s.smoothing = on);
    }

    /** Sets the first iterate, [component][node]. The default is the solution with F frozen at u = 0. */
    public EllipticSolver withInitialGuess(double[]... values) {
        return change(
                true,
                "",
                s -> s.guess = Arrays.stream(values).map(double[]::clone).toArray(double[][]::new));
    }

    /** Returns the bytes that solving on a mesh needs, roughly. */
    public static double memory(Mesh mesh, int components) {
        double nodes = (double) mesh.xPoints() * mesh.yPoints();
        return 8
                * nodes
                * (100 * Math.log(Math.min(mesh.xPoints(), mesh.yPoints())) / Math.log(2) + 300 + 24 * components);
    }

    /** Solves a problem. */
    public EllipticSolution solve(EllipticProblem problem) {
        return solve(problem, change -> {});
    }

    /**
     * Solves a problem, and tells {@code progress} the relative change of each iteration.
     *
     * @throws IllegalArgumentException if x0 is within distance 1 of the mesh, or the weight is too steep for it
     */
    public EllipticSolution solve(EllipticProblem problem, DoubleConsumer progress) {
        Mesh mesh = problem.mesh();
        if (guess.length > 0
                && (guess.length != problem.components()
                        || Arrays.stream(guess).anyMatch(g -> g.length != mesh.size()))) {
            throw new IllegalArgumentException("the initial guess needs " + mesh.size() + " values for each component");
        }
        LeastSquares functional = new LeastSquares(problem, weight, rho, epsilon);
        BoundaryData data = BoundaryData.of(problem, smoothing);
        DifferencePhi phi = new DifferencePhi(problem, functional, data, cutoff, guess);
        double cell = Math.sqrt(mesh.spacing(0) * mesh.spacing(1));
        Contraction.FixedPoint u = new Contraction(
                        TOLERANCE, threshold / cell, maxIterations, acceleration, maxIterations)
                .solve(phi, progress);
        double[][] components = new double[problem.components()][];
        Arrays.setAll(components, c -> Arrays.copyOfRange(u.values(), c * mesh.size(), (c + 1) * mesh.size()));
        return new EllipticSolution(components, u.convergence(), phi.misfit(u.values()), data.noiseLevel());
    }
}
