package carleman.solver.internal.direct;

import carleman.numerics.internal.Kernels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The spatial modes whose amplitudes are not unknowns. A minimiser that leaves them free fills them with noise, which a
 * nonlinearity would spread to the others.
 */
public final class UnresolvedModes {
    private final ComponentSpace space;
    private final int[] modes;
    private final List<ModeResponse> responses;

    public UnresolvedModes(ComponentSpace space, double[] eigenvalues) {
        this.space = space;
        modes = IntStream.range(0, eigenvalues.length)
                .filter(k -> eigenvalues[k] > space.resolved())
                .toArray();
        responses = Arrays.stream(modes)
                .parallel()
                .mapToObj(k -> new ModeResponse(space, eigenvalues[k]))
                .toList();
    }

    /** Replaces these modes of W by those without amplitude that solve their equations, given W's residual in them. */
    public void solve(double[] w, double[] residual) {
        int size = space.size();
        IntStream.range(0, modes.length).parallel().forEach(i -> {
            int at = modes[i] * size;
            double amplitude = Kernels.FASTEST.dot(size, space.probe(), 0, w, at);
            double[] excess = responses.get(i).apply(Arrays.copyOfRange(residual, at, at + size), amplitude);
            Kernels.FASTEST.add(size, -1, excess, 0, w, at);
        });
    }
}
