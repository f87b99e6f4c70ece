package carleman.reduction.internal.ball;

import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.reduction.internal.InteriorWave;
import carleman.reduction.internal.NonlinearTerms;
import carleman.reduction.internal.PhiSettings;
import carleman.reduction.internal.ReducedSystem;
import carleman.reduction.internal.Scaling;
import carleman.reduction.internal.TimeModes;
import carleman.solver.internal.ContractionMap;
import carleman.solver.internal.MinimiserOutput;
import carleman.solver.internal.ball.BallMinimiser;
import carleman.solver.internal.ball.BallNodes;
import carleman.solver.internal.ball.BallPhi;
import java.util.Arrays;
import java.util.function.DoubleConsumer;

/** The reduced system of one frame on a disc or a ball. */
record BallSystem(
        Medium medium,
        Scaling scaling,
        TimeModes modes,
        BallMinimiser minimiser,
        BallMinimiser.Data data,
        PhiSettings settings)
        implements ReducedSystem {

    @Override
    public MinimiserOutput solveLinear(double[] factors, DoubleConsumer progress) {
        return minimiser.solveLinear(data, factors);
    }

    @Override
    public ContractionMap phi() {
        return settings.steepWeight().inNorm(map(), modes);
    }

    private BallPhi map() {
        BallNodes nodes = new BallNodes(minimiser.ball());
        double[] steepening = new double[nodes.count()];
        Arrays.fill(
                steepening,
                medium.steepening()
                        .sample(scaling.toPhysical(new double[scaling.box().dimension()][1]))[0]);
        NonlinearTerms.Nodes atNodes =
                new NonlinearTerms.Nodes(scaling.toPhysical(nodes.positions()), new double[0], steepening);
        return new BallPhi(minimiser, data, nodes, NonlinearTerms.of(medium, scaling, modes, atNodes, settings));
    }

    @Override
    public MinimiserOutput combine(double[] iterate, double[] factors) {
        return minimiser.combine(data, iterate, factors);
    }

    @Override
    public double interiorMisfit(double[] iterate) {
        return InteriorWave.misfit(map(), modes, iterate);
    }

    @Override
    public ScalarField field(double[] combination) {
        double[] mu = minimiser.ball().eigenvalues();
        double[] resolved = new double[mu.length];
        Arrays.setAll(resolved, k -> mu[k] <= minimiser.space().resolved() ? combination[k] : 0);
        return unfilteredField(resolved);
    }

    @Override
    public ScalarField unfilteredField(double[] combination) {
        return new BallField(minimiser.ball(), scaling, combination);
    }

    @Override
    public WeightRatio weightRatio() {
        double ratio = Math.exp(settings.steepWeight().logRatio(1, modes.basis().duration()));
        return new WeightRatio(ratio, ratio);
    }
}
