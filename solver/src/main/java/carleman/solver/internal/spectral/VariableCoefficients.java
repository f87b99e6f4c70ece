package carleman.solver.internal.spectral;

import carleman.numerics.internal.Coupling;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.ModeRow;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The interior operator when it has {@link LowerOrder} terms or a weight: L = L₀ + terms. Both multiply at the nodes,
 * at the price of a pair of spatial transforms each.
 */
final class VariableCoefficients {
    /** How many arrays of unknowns this holds. */
    static final int ARRAYS = 5;

    private static final double[][] NO_DATA = new double[0][];

    private final Kernels kernels = Kernels.FASTEST;
    private final Functional functional;
    private final SpectralBox box;
    private final LowerOrder terms;
    private final List<ParityModes> blocks;
    private final Coupling coupling;
    private final Coupling transposed;
    private final Matrix memoryTransposed;
    private final List<Matrix> slopes;
    private final double[] equation;
    private final double[] term;
    private final double[] nodes;
    private final double[] scratch;
    private final double[] correction;

    VariableCoefficients(Functional functional, List<ParityModes> blocks) {
        this.functional = functional;
        this.blocks = blocks;
        box = functional.box();
        terms = functional.terms();
        coupling = functional.coupling();
        transposed = coupling.transposed();
        memoryTransposed = terms.memory().transposed();
        slopes = box.axes().stream().map(SpectralAxis::slopeOfNodes).toList();
        equation = new double[box.size()];
        term = new double[box.size()];
        nodes = new double[box.size()];
        scratch = new double[box.size()];
        correction = new double[box.size()];
    }

    /** Replaces {@code r}, which holds 𝒢, by −Lᵀ weight (L x + lift + 𝒢). */
    void interiorResidual(double[] x, double[][] dirichlet, double[] r) {
        System.arraycopy(r, 0, equation, 0, r.length);
        blocks.parallelStream().forEach(block -> {
            for (int i = 0; i < block.rows().length; i++) {
                block.addLift(i, equation, block.rows()[i].offset());
            }
        });
        couple(coupling, 1, x, equation);
        Arrays.fill(r, 0);
        complete(x, dirichlet, -1, r);
    }

    /** Returns (Lᵀ weight L − L₀ᵀL₀) p, which the blocks' constant-coefficient step lacks, in an array of its own. */
    double[] correction(double[] p) {
        Arrays.fill(equation, 0);
        couple(coupling, 1, p, equation);
        Arrays.fill(correction, 0);
        couple(transposed, -1, equation, correction);
        complete(p, NO_DATA, 1, correction);
        return correction;
    }

    /** Adds the terms of x to the equation, then adds factor × Lᵀ weight (equation) to the result. */
    private void complete(double[] x, double[][] dirichlet, double factor, double[] result) {
        if (!terms.isEmpty()) {
            applyTerms(x, dirichlet);
            Tensors.add(1, nodes, equation);
        }
        if (functional.weight().length > 0) {
            box.toNodes(equation, nodes, scratch);
            multiply(functional.weight(), nodes, term, false);
            box.toModes(term, equation, scratch);
        }
        couple(transposed, factor, equation, result);
        if (!terms.isEmpty()) {
            applyAdjoint(equation);
            Tensors.add(factor, nodes, result);
        }
    }

    /** Leaves the modes of the terms in {@code nodes}. The drift sees the Dirichlet data too, if there are any. */
    private void applyTerms(double[] x, double[][] dirichlet) {
        begin(x, coupling);
        if (terms.loss().length > 0) {
            terms.memory().along(nodes, 1, scratch, false);
            multiply(terms.loss(), scratch, term, true);
        }
        for (int axis = 0; axis < terms.drift().size(); axis++) {
            slopes.get(axis).along(nodes, box.stride(axis), scratch, false);
            multiply(terms.drift().get(axis), scratch, term, true);
        }
        for (int axis = 0; axis < Math.min(terms.drift().size(), dirichlet.length); axis++) {
            double[] ends = new double[term.length];
            box.axis(axis).slopeOfEnds().along(dirichlet[axis], box.stride(axis), ends, false);
            box.transform(SpectralAxis::toNodes, axis, ends, nodes, scratch);
            multiply(terms.drift().get(axis), nodes, term, true);
        }
        box.toModes(term, nodes, scratch);
    }

    private void applyAdjoint(double[] residual) {
        begin(residual, transposed);
        if (terms.loss().length > 0) {
            multiply(terms.loss(), nodes, scratch, false);
            memoryTransposed.along(scratch, 1, term, true);
        }
        for (int axis = 0; axis < terms.drift().size(); axis++) {
            multiply(Tensors.scaled(-1, terms.drift().get(axis)), nodes, scratch, false);
            slopes.get(axis).along(scratch, box.stride(axis), term, true);
        }
        box.toModes(term, nodes, scratch);
    }

    /** Puts the values of some modes in {@code nodes}, and starts {@code term} with (σ − 1) C times them. */
    private void begin(double[] input, Coupling matrix) {
        box.toNodes(input, nodes, scratch);
        int length = matrix.size();
        double[] sigma = terms.sigma();
        IntStream.range(0, box.modes()).parallel().forEach(node -> {
            Arrays.fill(term, node * length, (node + 1) * length, 0);
            if (sigma.length > 0) {
                kernels.couple(matrix, 0, sigma[node] - 1, nodes, node * length, term, node * length);
            }
        });
    }

    private void couple(Coupling matrix, double factor, double[] input, double[] output) {
        blocks.parallelStream().forEach(block -> {
            for (ModeRow row : block.rows()) {
                kernels.couple(matrix, row.mu(), factor, input, row.offset(), output, row.offset());
            }
        });
    }

    private void multiply(double[] factors, double[] input, double[] output, boolean add) {
        int length = coupling.size();
        IntStream.range(0, factors.length).parallel().forEach(node -> {
            if (!add) {
                Arrays.fill(output, node * length, (node + 1) * length, 0);
            }
            kernels.add(length, factors[node], input, node * length, output, node * length);
        });
    }
}
