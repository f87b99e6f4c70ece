package carleman.reduction.internal.box;

import carleman.forward.ScalarField;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.Scaling;
import carleman.solver.internal.spectral.SpectralBox;
import java.util.Arrays;

/** A polynomial on a box, such as p = Σ wₙ Ψₙ(0), that can be evaluated anywhere. It is zero beyond the boundary. */
record BoxField(double[] modes, SpectralBox box, Scaling scaling, boolean vanishesOnBoundary) implements ScalarField {
    /**
     * Spatial modes with √μ above this multiple of N/T are dropped. The time basis does not resolve them, and at some
     * sizes they resonate with its highest modes and amplify noise near the boundary.
     */
    private static final double RESOLVED = 2.5;

    /**
     * Wraps the coefficient of each spatial mode. Values that are not finite become zero, so that a failed attempt can
     * still be drawn.
     */
    static BoxField of(double[] sums, BoxEquations system, Resolution resolution) {
        SpectralBox box = system.box();

        double[] mu = box.eigenvalues();
        double resolved = Math.pow(RESOLVED * resolution.modes() / resolution.window(), 2);
        double[] modes = new double[mu.length];
        Arrays.setAll(modes, k -> mu[k] <= resolved && Double.isFinite(sums[k]) ? sums[k] : 0);
        return new BoxField(modes, box, system.scaling(), true);
    }

    @Override
    public double[] sample(double[][] coordinates) {
        double[] values = modes;
        int inner = 1;
        for (int axis = box.dimension() - 1; axis >= 0; axis--) {
            double[] points = scaling.toScaled(axis, coordinates[axis]);
            values = (vanishesOnBoundary
                            ? box.axis(axis).at(points)
                            : box.axis(axis).throughNodes(points))
                    .along(values, inner);
            inner *= coordinates[axis].length;
        }
        return values;
    }
}
