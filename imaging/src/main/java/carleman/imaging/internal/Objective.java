package carleman.imaging.internal;

import carleman.forward.Medium;
import carleman.numerics.internal.LineSearch;

/**
 * Measures how badly a medium and a timing describe one frame. Every fit of a sound speed, of the timing or of another
 * single number minimises this with a {@link LineSearch}. A map of the speed starts from such a fit, and then needs
 * a gradient, so it has a misfit of its own.
 *
 * <p>There are two measures. {@link CoarseMisfit} compares the traces with those of the best-fitting source, and serves
 * any unknown. {@code FocusMetric} needs one back-projection instead of a fit and uses shorter waves, so it resolves the
 * sound speeds of a bath and a body more finely. It also works for a flat array, whose traces any medium can explain.
 */
@FunctionalInterface
public interface Objective {

    /** Returns the cost, which is lowest for the true medium and timing. Threads may share an instance. */
    double at(Medium medium, TimeWarp timing);

    /** Returns the cost with the timing as it is stated. */
    default double at(Medium medium) {
        return at(medium, TimeWarp.NONE);
    }
}
