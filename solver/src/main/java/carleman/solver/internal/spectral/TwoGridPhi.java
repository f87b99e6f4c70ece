package carleman.solver.internal.spectral;

import carleman.numerics.internal.Tensors;
import carleman.solver.internal.ContractionMap;
import carleman.solver.internal.direct.ComponentSpace;
import carleman.solver.internal.direct.UnresolvedModes;

/**
 * Φ on a box under a steep weight. It minimises under a flat weight at the full resolution, and adds a {@link
 * CoarseCorrection}. If that has the full resolution too, the result is exactly the weighted minimiser.
 */
public final class TwoGridPhi implements ContractionMap {
    private final SpectralPhi flatPhi;
    private final SpectralMinimiser minimiser;
    private final CoarseCorrection correction;
    private final UnresolvedModes unresolved;
    private final double shift;

    /** The latest flat minimiser, from which the next one starts. */
    private final double[] flat;

    /** @param space the components at the full resolution */
    public TwoGridPhi(SpectralPhi flatPhi, CoarseCorrection correction, ComponentSpace space) {
        this.flatPhi = flatPhi;
        this.correction = correction;
        minimiser = flatPhi.minimiser();
        unresolved = new UnresolvedModes(space, minimiser.box().eigenvalues());
        shift = space.shift();
        flat = flatPhi.start();
    }

    @Override
    public double[] start() {
        double[] result = new double[flat.length];
        minimise(new double[flat.length], new double[flat.length], result);
        return result;
    }

    @Override
    public void apply(double[] iterate, double[] result) {
        double[] forcing = new double[flat.length];
        flatPhi.project(iterate, forcing);
        minimise(iterate, forcing, result);
    }

    private void minimise(double[] iterate, double[] forcing, double[] w) {
        flatPhi.minimise(forcing, flat);
        Tensors.add(shift, iterate, forcing);
        System.arraycopy(flat, 0, w, 0, flat.length);
        unresolved.solve(w, residual(w, forcing));
        correction.addTo(w, residual(w, forcing), minimiser.neumannResidual(w));
    }

    private double[] residual(double[] w, double[] forcing) {
        double[] residual = Tensors.sum(forcing, -shift, w);
        minimiser.addLinearTerms(w, residual);
        return residual;
    }
}
