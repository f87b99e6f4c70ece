package carleman.forward;

import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Steps the term ∫₀ᵗ K(t − s) w(s) ds by the trapezoid rule, without storing the history of w.
 *
 * <p>The shifts of a smooth kernel span few dimensions: one for each exponential in it. In an orthonormal basis of that
 * span, a shift by one step is a small matrix A. The state x ← A x + b w then gives the sum cᵀx = Σ K_(n−i) w_i. This is
 * the realisation of a linear system from its Hankel matrix.
 */
final class MemoryTerm {
    /** The basis is extended until the shifts of the kernel lie this close to it, or until it has this many vectors. */
    private static final double TOLERANCE = 1e-8;

    private static final int MOST_STATES = 32;

    /** The basis is chosen among this many shifts, which lie closest together near zero. */
    private static final int SHIFTS = 200;

    /** The largest error of the realised kernel, relative to its peak. It is below that of the time steps. */
    private static final double LARGEST_ERROR = 1e-3;

    private final double dt;
    private final double atZero;
    private final Matrix shift;
    private final double[] input;
    private final double[] output;

    /** [state, point] */
    private double[] state;

    private double[] spare;
    private boolean started;

    /** @param size the length of the arrays that hold w */
    MemoryTerm(DoubleUnaryOperator kernel, double dt, int steps, int size) {
        this.dt = dt;
        double[] samples = IntStream.rangeClosed(0, 2 * steps + 1)
                .mapToDouble(i -> kernel.applyAsDouble(i * dt))
                .toArray();
        atZero = samples[0];
        // Each candidate holds one value more than the basis spans. Read from its second value, it is shifted by a
        // step.
        List<double[]> basis = basis(
                IntStream.rangeClosed(0, SHIFTS)
                        .map(j -> (int) Math.ceil(steps * Math.pow((double) j / SHIFTS, 2)))
                        .distinct()
                        .mapToObj(first -> Arrays.copyOfRange(samples, first, first + steps + 2))
                        .toList(),
                steps + 1);
        shift = Matrix.of(basis.size(), basis.size(), (i, j) -> dot(steps + 1, basis.get(i), basis.get(j), 1));
        input = basis.stream()
                .mapToDouble(vector -> dot(steps + 1, vector, samples, 0))
                .toArray();
        output = basis.stream().mapToDouble(vector -> vector[0]).toArray();
        requireAccuracy(Arrays.copyOf(samples, steps + 1));
        Memory.require("The memory term", 2.0 * basis.size(), size, "Use fewer points");
        state = new double[basis.size() * size];
        spare = new double[state.length];
    }

    private static double dot(int length, double[] x, double[] y, int yAt) {
        return Kernels.FASTEST.dot(length, x, 0, y, yAt);
    }

    /** Orthonormalises the first {@code length} values of the candidates in place, the largest remainder first. */
    private static List<double[]> basis(List<double[]> candidates, int length) {
        List<double[]> basis = new ArrayList<>();
        double first = 0;
        while (basis.size() < MOST_STATES) {
            double[] norms = candidates.stream()
                    .mapToDouble(c -> Math.sqrt(dot(length, c, c, 0)))
                    .toArray();
            int pivot = Tensors.greatest(norms);
            first = Math.max(first, norms[pivot]);
            if (!(norms[pivot] > TOLERANCE * first)) {
                break;
            }
            double[] vector = Tensors.scaled(1 / norms[pivot], candidates.get(pivot));
            basis.forEach(earlier -> Tensors.add(-dot(length, earlier, vector, 0), earlier, vector));
            basis.add(vector);
            candidates.forEach(c -> Tensors.add(-dot(length, vector, c, 0), vector, c));
        }
        return basis;
    }

    private void requireAccuracy(double[] samples) {
        double allowed = LARGEST_ERROR * Tensors.maxAbs(samples);
        double[] x = input;
        for (double sample : samples) {
            if (!(Math.abs(dot(x.length, output, x, 0) - sample) <= allowed)) {
                throw new IllegalArgumentException("the memory kernel must be finite and smooth from t = 0 to twice the"
                        + " duration, as a sum of exponentials is. Remove any jump or singularity from medium.memory.");
            }
            x = x.length == 0 ? x : shift.along(x, 1);
        }
    }

    /** Takes w at the next step, and adds the term at that step to {@code result}. Both may be spectra. */
    void advance(double[] w, double[] result) {
        if (input.length == 0) {
            return;
        }
        double[] next = spare;
        shift.along(state, w.length, next, false);
        spare = state;
        state = next;
        for (int i = 0; i < input.length; i++) {
            Kernels.FASTEST.add(w.length, (started ? 1 : 0.5) * input[i], w, 0, state, i * w.length);
            Kernels.FASTEST.add(w.length, dt * output[i], state, i * w.length, result, 0);
        }
        Tensors.add(-dt * atZero / 2, w, result);
        started = true;
    }
}
