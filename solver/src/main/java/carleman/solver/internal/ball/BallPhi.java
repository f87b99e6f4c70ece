package carleman.solver.internal.ball;

import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Tensors;
import carleman.solver.internal.ContractionMap;
import carleman.solver.internal.ModalSystem;
import carleman.solver.internal.spectral.Forcing;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Φ on a disc or a ball: it evaluates 𝒢 of an iterate at the nodes, and minimises directly. */
public record BallPhi(BallMinimiser minimiser, BallMinimiser.Data data, BallNodes nodes, Forcing forcing)
        implements ContractionMap, ModalSystem {

    @Override
    public double[] start() {
        double[] w = new double[minimiser.ball().functions() * minimiser.space().size()];
        minimiser.minimise(data, w, w);
        return w;
    }

    @Override
    public void apply(double[] iterate, double[] result) {
        double[] modes = project(iterate);
        Tensors.add(minimiser.space().shift(), iterate, modes);
        minimiser.minimise(data, modes, result);
    }

    private double[] project(double[] iterate) {
        int dimension = minimiser.ball().harmonics().dimension();
        double[] values = forcing.usesValues() ? nodes.toNodes(iterate) : new double[0];
        double[][] slopes = IntStream.range(0, dimension).anyMatch(forcing::usesSlope)
                ? nodes.gradient(iterate)
                : new double[dimension][0];
        double[] term =
                new double[Math.multiplyExact(nodes.count(), minimiser.space().size())];
        forcing.evaluate(values, slopes, term);
        return nodes.toModes(term);
    }

    @Override
    public double[] eigenvalues() {
        return minimiser.ball().eigenvalues();
    }

    @Override
    public double[] sources(double[] iterate) {
        SpectralBall ball = minimiser.ball();
        int size = minimiser.space().size();
        double[] sources = project(iterate);
        for (int h = 0; h < ball.harmonics().size(); h++) {
            RadialModes radial = ball.radial(ball.harmonics().order(h));
            int last = (ball.start(h) + radial.modes()) * size;
            Arrays.fill(sources, last, last + size, 0);
            for (int k = 0; k <= radial.modes(); k++) {
                double lift = k < radial.modes() ? radial.lift()[k] : 1 / radial.boundaryValue();
                Kernels.FASTEST.add(size, lift, data.dirichlet(), h * size, sources, (ball.start(h) + k) * size);
            }
        }
        return sources;
    }

    @Override
    public double neumannMisfit(double[] iterate) {
        return minimiser.combine(data, iterate, minimiser.space().probe()).neumannMisfit();
    }
}
