package carleman.reduction.internal;

import carleman.numerics.internal.Memory;
import carleman.reduction.KlibanovBasis;

/**
 * A spatial discretisation of the map Φ on one shape of domain, for one medium.
 *
 * <p>The choice of spatial basis and of linear solver is hidden behind this interface and {@link ReducedSystem}, so the
 * contraction does not depend on the shape. An instance may cache factorisations between frames. Threads may share
 * it only if its class says so.
 *
 * @param <B> the type of the Cauchy data on the boundary of that shape
 */
public interface Discretisation<B> {

    /** Throws {@link Memory.Exceeded} unless the system and its iteration fit in the heap. It allocates nothing. */
    void requireMemory(B data, Resolution resolution, PhiSettings settings);

    /** Projects the data on the basis, and returns the elliptic system for the coefficients W of their wave. */
    ReducedSystem project(B data, KlibanovBasis basis, Resolution resolution, PhiSettings settings);
}
