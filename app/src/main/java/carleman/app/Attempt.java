package carleman.app;

import carleman.imaging.internal.CarlemanSolution;
import carleman.imaging.internal.DataMisfit;
import carleman.reduction.internal.ReducedSystem;
import carleman.solver.Convergence;

/** One solution of the reduced system under one choice of settings, with the outcome of its check. */
public final class Attempt {
    private final String remedy;

    private final Settings settings;
    private final CarlemanSolution candidate;
    private final int steps;
    private final ReducedSystem.WeightRatio weightRatio;
    private final DataMisfit dataMisfit;

    Attempt(String remedy, Pipeline.Solution solution, DataMisfit dataMisfit) {
        this.remedy = remedy;

        settings = solution.settings();
        candidate = solution.candidate();
        steps = solution.fixedPoint().output().steps();
        weightRatio = solution.system().weightRatio();
        this.dataMisfit = dataMisfit;
    }

    /** Returns a description of the weight that was chosen for this attempt. It is empty for a flat or a stated weight. */
    public String remedy() {
        return remedy;
    }

    /** Returns the settings, with the degree, N, the window and the weight as they were chosen. */
    public Settings settings() {
        return settings;
    }

    /** Returns the history of the iteration. A linear problem takes one step. */
    public Convergence convergence() {
        return candidate().convergence();
    }

    /** Returns the conjugate-gradient steps of all iterations together. A disc or a ball needs none. */
    public int linearSteps() {
        return steps;
    }

    /**
     * Returns the relative L² misfit to the data. For a nonlinear wave it compares the Dirichlet data with those
     * simulated from the result, and is NaN if that wave blows up or the iteration ended far from a fixed point. For a
     * linear wave it compares the Neumann data with the normal derivative of the solution. If a partial view was
     * completed, it compares the measured pressure with that of the model. At a reflecting wall it compares the Neumann
     * data with those of the wave inside the domain.
     */
    public double misfit() {
        return dataMisfit.misfit();
    }

    /** Returns the ratio of the largest to the smallest Carleman weight that was applied. */
    public double weightRatio() {
        return weightRatio.applied();
    }

    /** Returns whether the result passed its checks. */
    public boolean trusted() {
        return dataMisfit.trusted();
    }

    boolean isFlattened() {
        return weightRatio.requested() > weightRatio();
    }

    CarlemanSolution candidate() {
        return candidate;
    }

    DataMisfit dataMisfit() {
        return dataMisfit;
    }
}
