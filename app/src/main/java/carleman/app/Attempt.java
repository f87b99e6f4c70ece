package carleman.app;

import carleman.imaging.internal.CarlemanSolution;
import carleman.imaging.internal.DataMisfit;
import carleman.solver.Convergence;

/** One solution of the reduced system under one choice of settings, with the outcome of its check. */
public final class Attempt {
    private final String remedy;

    private final Pipeline.Solution solution;
    private final DataMisfit dataMisfit;

    Attempt(String remedy, Pipeline.Solution solution, DataMisfit dataMisfit) {
        this.remedy = remedy;

        this.solution = solution;
        this.dataMisfit = dataMisfit;
    }

    /** Returns a description of the settings that were changed for this attempt. It is empty for the first attempt. */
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
     * Returns the relative L² misfit to the data. For a nonlinear wave it compares the Dirichlet data with those
     * simulated from the result, and is NaN if that wave blows up or the iteration ended far from a fixed point. For a
     * linear wave it compares the Neumann data with the normal derivative of the solution. If a partial view was
     * completed, it compares the measured pressure with that of the model.
     */
    public double misfit() {
        return dataMisfit.misfit();
    }

    /** Returns the ratio of the largest to the smallest Carleman weight that was applied. */
    public double weightRatio() {
        return solution.weightRatio().applied();
    }

    /** Returns whether the result passed its checks. */
    public boolean trusted() {
        return dataMisfit.trusted();
    }

    boolean isFlattened() {
        return solution.weightRatio().requested() > weightRatio();
    }

    CarlemanSolution candidate() {
        return solution.candidate();
    }

    DataMisfit dataMisfit() {
        return dataMisfit;
    }
}
