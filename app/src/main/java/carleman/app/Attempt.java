package carleman.app;

import carleman.imaging.internal.CarlemanSolution;
import carleman.imaging.internal.DataMisfit;
import carleman.solver.Convergence;

/** One solution of the reduced system under one choice of settings, and how it was judged. */
public final class Attempt {
    private final String remedy;

    private final Pipeline.Solution solution;
    private final DataMisfit agreement;

    Attempt(String remedy, Pipeline.Solution solution, DataMisfit agreement) {
        this.remedy = remedy;

        this.solution = solution;
        this.agreement = agreement;
    }

    /** Returns what was changed for this attempt, in words. It is empty for the first. */
    public String remedy() {
        return remedy;
    }

    /** Returns the settings, with the degree, N and the window as they were chosen. */
    public Settings settings() {
        return solution.settings();
    }

    /** Returns the history of the iteration. A linear problem takes one step. */
    public Convergence convergence() {
        return candidate().convergence();
    }

    /** Returns the conjugate-gradient steps of all iterations together. */
    public int linearSteps() {
        return solution.steps();
    }

    /**
     * Returns the relative L² misfit. After a nonlinear run it is that of the Dirichlet data simulated from the result,
     * and NaN if that wave blows up or the iteration ended far from a fixed point. Otherwise it is that of the
     * minimiser's normal derivative to the Neumann data. Where a partial view was completed, it is that of the model's
     * pressure at the real sensors.
     */
    public double misfit() {
        return agreement.misfit();
    }

    /** Returns the ratio of the largest to the smallest Carleman weight that was applied. */
    public double weightRatio() {
        return solution.weightRatio().applied();
    }

    /** Tells whether the result passed its checks. */
    public boolean trusted() {
        return agreement.trusted();
    }

    boolean isFlattened() {
        return solution.weightRatio().requested() > weightRatio();
    }

    CarlemanSolution candidate() {
        return solution.candidate();
    }

    DataMisfit agreement() {
        return agreement;
    }
}
