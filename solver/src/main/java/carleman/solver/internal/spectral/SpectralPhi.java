package carleman.solver.internal.spectral;

import carleman.numerics.internal.Matrix;
import carleman.solver.internal.ContractionMap;
import carleman.solver.internal.ModalSystem;
import java.util.Arrays;

/** The fast Φ: it evaluates 𝒢 of an iterate at the nodes, and minimises from that iterate. */
public final class SpectralPhi implements ContractionMap, ModalSystem {
    /** The maximum number of arrays of unknowns that this holds. */
    public static final int ARRAYS = 6;

    /** The step Φ(u) − u is found to this relative accuracy. More would be undone by the next iteration. */
    private static final double REDUCTION = 0.02;

    private final SpectralMinimiser minimiser;
    private final SpectralBox box;
    private final SystemData data;
    private final Forcing forcing;
    private final double tolerance;
    private final double[] values;
    private final double[][] slopes;
    private final Matrix[] slopeMatrices;
    private final double[] nodes;
    private final double[] scratch;

    /** Prepares Φ for a minimiser that has loaded these data, and its tolerance. */
    public SpectralPhi(SpectralMinimiser minimiser, SystemData data, Forcing forcing, double tolerance) {
        this.minimiser = minimiser;
        this.data = data;
        this.forcing = forcing;
        this.tolerance = tolerance;
        box = minimiser.box();
        values = new double[forcing.usesValues() ? box.size() : 0];
        slopes = new double[box.dimension()][];
        Arrays.setAll(slopes, axis -> new double[forcing.usesSlope(axis) ? box.size() : 0]);
        slopeMatrices = box.axes().stream().map(SpectralAxis::slope).toArray(Matrix[]::new);
        nodes = new double[box.size()];
        scratch = new double[box.size()];
    }

    @Override
    public double[] start() {
        return minimiser.solveLinear(tolerance);
    }

    @Override
    public void apply(double[] iterate, double[] result) {
        project(iterate, minimiser.forcing());
        System.arraycopy(iterate, 0, result, 0, result.length);
        minimiser.minimise(result, tolerance, REDUCTION);
    }

    SpectralMinimiser minimiser() {
        return minimiser;
    }

    /** Improves W towards the minimiser for some modes of 𝒢. */
    void minimise(double[] modes, double[] w) {
        System.arraycopy(modes, 0, minimiser.forcing(), 0, modes.length);
        minimiser.minimise(w, tolerance, REDUCTION);
    }

    @Override
    public double[] eigenvalues() {
        return box.eigenvalues();
    }

    @Override
    public double[] sources(double[] iterate) {
        double[] sources = new double[iterate.length];
        project(iterate, sources);
        minimiser.addLift(sources);
        return sources;
    }

    @Override
    public double neumannMisfit(double[] iterate) {
        return minimiser.neumannMisfit(iterate);
    }

    /** Writes the modes of 𝒢 at an iterate. */
    void project(double[] iterate, double[] modes) {
        if (forcing.usesValues()) {
            box.toNodes(iterate, values, scratch);
        }
        for (int axis = 0; axis < box.dimension(); axis++) {
            if (forcing.usesSlope(axis)) {
                slopeMatrices[axis].along(iterate, box.stride(axis), nodes, false);
                box.axis(axis).slopeOfEnds().along(data.dirichlet()[axis], box.stride(axis), nodes, true);
                box.transform(SpectralAxis::toNodes, axis, nodes, slopes[axis], scratch);
            }
        }
        forcing.evaluate(values, slopes, nodes);
        box.toModes(nodes, modes, scratch);
    }
}
