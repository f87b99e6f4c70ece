package carleman.solver.internal.direct;

import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Tensors;
import carleman.solver.internal.ContractionMap;
import carleman.solver.internal.ModalSystem;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The map whose fixed point solves a system exactly, with the given Dirichlet data and the same amplitudes as a given W.
 * For a wave that is the initial-boundary value problem inside the domain. It does not use the Neumann data, so they can
 * test W.
 */
public final class AmplitudeProblem implements ContractionMap {
    private final ModalSystem system;
    private final ComponentSpace space;
    private final double[] start;
    private final double[] eigenvalues;

    public AmplitudeProblem(ModalSystem system, ComponentSpace space, double[] start) {
        this.system = system;
        this.space = space;
        this.start = start;
        eigenvalues = system.eigenvalues();
    }

    @Override
    public double[] start() {
        return start.clone();
    }

    @Override
    public void apply(double[] iterate, double[] result) {
        double[] sources = system.sources(iterate);
        int size = space.size();
        IntStream.range(0, eigenvalues.length).parallel().forEach(k -> {
            double[] own = Arrays.copyOfRange(sources, k * size, (k + 1) * size);
            double[] c = Double.isInfinite(eigenvalues[k])
                    ? own
                    : new ModeResponse(space, eigenvalues[k])
                            .apply(
                                    Tensors.scaled(-1, own),
                                    Kernels.FASTEST.dot(size, space.probe(), 0, start, k * size));
            System.arraycopy(c, 0, result, k * size, size);
        });
    }
}
