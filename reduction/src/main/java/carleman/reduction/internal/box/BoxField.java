package carleman.reduction.internal.box;

import carleman.forward.ScalarField;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.Scaling;
import carleman.solver.internal.spectral.SpectralAxis;
import carleman.solver.internal.spectral.SpectralBox;
import java.util.Arrays;

/** p = Σ wₙ Ψₙ(0), as a polynomial that can be evaluated anywhere. It is zero on and beyond the box's boundary. */
record BoxField(double[] modes, SpectralBox box, Scaling scaling) implements ScalarField {
    /**
     * Spatial modes with √μ above this many N/T are not resolved in time. At some sizes they resonate with the highest
     * time modes, and amplify noise near the walls.
     */
    private static final double RESOLVED = 2.5;

    /** Takes the sum for each spatial mode. What is not finite becomes zero, so that an untrusted attempt can still be drawn. */
    static BoxField of(double[] sums, BoxEquations system, Resolution resolution) {
        SpectralBox box = system.box();

        double[] mu =
                Tensors.outer(box.axes().stream().map(SpectralAxis::eigenvalues).toArray(double[][]::new), Double::sum);
        double resolved = Math.pow(RESOLVED * resolution.modes() / resolution.window(), 2);
        double[] modes = new double[mu.length];
        Arrays.setAll(modes, k -> mu[k] <= resolved && Double.isFinite(sums[k]) ? sums[k] : 0);
        return new BoxField(modes, box, system.scaling());
    }

    @Override
    public double[] sample(double[][] coordinates) {
        double[] values = modes;
        int inner = 1;
        for (int axis = box.dimension() - 1; axis >= 0; axis--) {
            values =
                    box.axis(axis).at(scaling.toScaled(axis, coordinates[axis])).along(values, inner);
            inner *= coordinates[axis].length;
        }
        return values;
    }
}
