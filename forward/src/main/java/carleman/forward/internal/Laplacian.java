package carleman.forward.internal;

import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.RadialFilter;
import java.util.Arrays;

/** The operator (c₀Δt)² ∇·(∇w/ρ) on a periodic grid, corrected so that a step in a uniform fluid is exact. */
interface Laplacian {
    /** Replaces values at the nodes by the operator's. */
    void apply(double[] values);

    /** Returns the symbol 2 cos(c₀|k|Δt) − 2, which is the operator where ρ = 1. */
    static double symbol(double wavenumber, double reach) {
        return 2 * Math.cos(wavenumber * reach) - 2;
    }

    /**
     * Returns the symmetric operator of a grid without a layer. With r = 1/√ρ it is r K(r w) − w r K(r), which needs no
     * more transforms than K itself, and is zero for a constant w. Beyond a ratio of densities of 3 it may be
     * indefinite.
     *
     * @param reach c₀Δt
     */
    static Laplacian periodic(PeriodicGrid space, SampledMedium fluid, double reach) {
        double ratio = fluid.densityRatio();
        if (ratio > 3) {
            return new StaggeredLaplacian(space, fluid.densities(), reach, 0);
        }
        if (ratio == 1) {
            double density = fluid.densities()[0];
            return new RadialFilter(space, wavenumber -> symbol(wavenumber, reach) / density)::apply;
        }
        RadialFilter k = new RadialFilter(space, wavenumber -> symbol(wavenumber, reach));
        double[] root =
                Arrays.stream(fluid.densities()).map(rho -> 1 / Math.sqrt(rho)).toArray();
        double[] potential = root.clone();
        k.apply(potential);
        double[] scaled = new double[root.length];
        return values -> {
            for (int i = 0; i < values.length; i++) {
                scaled[i] = root[i] * values[i];
            }
            k.apply(scaled);
            for (int i = 0; i < values.length; i++) {
                values[i] = root[i] * (scaled[i] - potential[i] * values[i]);
            }
        };
    }
}
