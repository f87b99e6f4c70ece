package carleman.solver.internal.spectral;

import carleman.numerics.internal.Coupling;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.ModeRow;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The interior operator when σ or the weight varies: L = L₀ + (σ − 1) C, with C the coupling. Both multiply at the
 * nodes, at the price of a pair of spatial transforms each.
 */
final class VariableCoefficients {
    /** How many arrays of unknowns this holds. */
    static final int ARRAYS = 5;

    private final Kernels kernels = Kernels.FASTEST;
    private final Functional functional;
    private final List<ParityBlock> blocks;
    private final Coupling coupling;
    private final Coupling transposed;
    private final double[] excess;
    private final double[] equation;
    private final double[] term;
    private final double[] nodes;
    private final double[] scratch;
    private final double[] correction;

    VariableCoefficients(Functional functional, List<ParityBlock> blocks) {
        this.functional = functional;
        this.blocks = blocks;
        coupling = functional.coupling();
        transposed = coupling.transposed();
        excess = Arrays.stream(functional.sigma()).map(s -> s - 1).toArray();
        int size = functional.box().size();
        equation = new double[size];
        term = new double[size];
        nodes = new double[size];
        scratch = new double[size];
        correction = new double[size];
    }

    /** Replaces {@code r}, which holds 𝒢, by −Lᵀ weight (L x + lift + 𝒢). */
    void interiorResidual(double[] x, double[] r) {
        System.arraycopy(r, 0, equation, 0, r.length);
        blocks.parallelStream().forEach(block -> {
            for (int i = 0; i < block.rows().length; i++) {
                block.addLift(i, equation, block.rows()[i].offset());
            }
        });
        couple(coupling, true, 1, x, equation);
        Arrays.fill(r, 0);
        complete(x, -1, r);
    }

    /** Returns (Lᵀ weight L − L₀ᵀL₀) p, which the blocks' constant-coefficient step lacks, in an array of its own. */
    double[] correction(double[] p) {
        Arrays.fill(equation, 0);
        couple(coupling, true, 1, p, equation);
        Arrays.fill(correction, 0);
        couple(transposed, true, -1, equation, correction);
        complete(p, 1, correction);
        return correction;
    }

    /** Adds (σ − 1) C x to the equation, then adds factor × Lᵀ weight (equation) to the result. */
    private void complete(double[] x, double factor, double[] result) {
        if (excess.length > 0) {
            Arrays.fill(term, 0);
            couple(coupling, false, 1, x, term);
            multiply(excess, term);
            kernels.add(term.length, 1, term, 0, equation, 0);
        }
        if (functional.weight().length > 0) {
            multiply(functional.weight(), equation);
        }
        couple(transposed, true, factor, equation, result);
        if (excess.length > 0) {
            multiply(excess, equation);
            couple(transposed, false, factor, equation, result);
        }
    }

    private void couple(Coupling matrix, boolean withLaplacian, double factor, double[] input, double[] output) {
        blocks.parallelStream().forEach(block -> {
            for (ModeRow row : block.rows()) {
                kernels.couple(matrix, withLaplacian ? row.mu() : 0, factor, input, row.offset(), output, row.offset());
            }
        });
    }

    private void multiply(double[] factors, double[] modes) {
        int length = coupling.size();
        functional.box().toNodes(modes, nodes, scratch);
        IntStream.range(0, factors.length).parallel().forEach(node -> {
            for (int j = node * length; j < (node + 1) * length; j++) {
                nodes[j] *= factors[node];
            }
        });
        functional.box().toModes(nodes, modes, scratch);
    }
}
