package carleman.solver.elliptic;

import carleman.numerics.internal.Tensors;
import carleman.solver.internal.ContractionMap;
import carleman.solver.internal.CutOff;
import java.util.Arrays;

/** Φ on a uniform mesh. An iterate is its components one after the other. */
final class DifferencePhi implements ContractionMap {
    /** Residuals below this fraction of the solution are what rounding leaves in its second differences. */
    private static final double ROUNDING = 1e-8;

    private final Mesh mesh;
    private final Term term;
    private final LeastSquares functional;
    private final BoundaryData data;
    private final double cutoff;
    private final double[][] guess;
    private final double[][] u;
    private final double[][] ux;
    private final double[][] uy;
    private final double[][] forcing;
    private final double[] scratch;

    DifferencePhi(
            EllipticProblem problem, LeastSquares functional, BoundaryData data, double cutoff, double[][] guess) {
        this.mesh = problem.mesh();
        this.term = problem.term();
        this.functional = functional;
        this.data = data;
        this.cutoff = cutoff;
        this.guess = guess;
        u = new double[problem.components()][mesh.size()];
        ux = new double[u.length][mesh.size()];
        uy = new double[u.length][mesh.size()];
        forcing = new double[u.length][mesh.size()];
        scratch = new double[mesh.size()];
    }

    @Override
    public double[] start() {
        if (guess.length > 0) {
            return Arrays.stream(guess).flatMapToDouble(Arrays::stream).toArray();
        }
        double[] start = new double[u.length * mesh.size()];
        freeze(start);
        // F may have no value at u = 0, as a logarithm has none.
        for (double[] component : forcing) {
            Arrays.setAll(component, node -> Double.isFinite(component[node]) ? component[node] : 0);
        }
        minimise(start);
        return start;
    }

    @Override
    public void apply(double[] iterate, double[] result) {
        freeze(iterate);
        System.arraycopy(iterate, 0, result, 0, result.length);
        minimise(result);
    }

    double misfit(double[] iterate) {
        freeze(iterate);
        double peak = Tensors.maxAbs(iterate);
        double factor = Tensors.normaliser(peak);
        double residual = 0;
        double size = 0;
        for (int c = 0; c < u.length; c++) {
            double[] squares = functional.squares(iterate, c * mesh.size(), forcing[c], data.neumann()[c], factor);
            residual += squares[0];
            size += squares[1];
        }
        // If F and g are zero, the solution is constant, and rounding errors must not count as a misfit.
        double rounding = Math.pow(ROUNDING * factor * peak, 2);
        return residual <= rounding && size <= rounding ? 0 : Math.sqrt(residual / Math.max(size, residual));
    }

    private void minimise(double[] iterate) {
        for (int c = 0; c < u.length; c++) {
            for (int side = 0; side < 4; side++) {
                int[] nodes = mesh.side(side);
                for (int i = 0; i < nodes.length; i++) {
                    iterate[c * mesh.size() + nodes[i]] = data.dirichlet()[c][side][i];
                }
            }
            functional.minimise(iterate, c * mesh.size(), forcing[c], data.neumann()[c], scratch);
        }
    }

    /** Evaluates χ_M F at an iterate. */
    private void freeze(double[] iterate) {
        Arrays.fill(scratch, 0);
        for (int c = 0; c < u.length; c++) {
            System.arraycopy(iterate, c * mesh.size(), u[c], 0, mesh.size());
            for (int node = 0; node < scratch.length; node++) {
                ux[c][node] = FiniteDifference.of(mesh, 1, 0, node).apply(u[c], 0);
                uy[c][node] = FiniteDifference.of(mesh, 1, 1, node).apply(u[c], 0);
                scratch[node] += u[c][node] * u[c][node] + ux[c][node] * ux[c][node] + uy[c][node] * uy[c][node];
            }
        }
        term.evaluate(u, ux, uy, forcing);
        for (int c = 0; c < u.length && Double.isFinite(cutoff); c++) {
            for (int node = 0; node < scratch.length; node++) {
                forcing[c][node] = CutOff.apply(forcing[c][node], Math.sqrt(scratch[node]), cutoff);
            }
        }
    }
}
