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
 * The interior operator when it has {@link LowerOrderTerms} terms or a weight: L = L₀ + terms. Both multiply at the nodes, at
 * the price of a pair of spatial transforms each.
 */
final class VariableCoefficients {
    /** The arrays of unknowns that this holds for terms that fill the box, and for a weight. */
    private static final int FOR_TERMS = 4;

    private static final int FOR_WEIGHT = 3;

    private static final double[][] NO_DATA = new double[0][];

    private final Kernels kernels = Kernels.FASTEST;
    private final SpectralBox box;
    private final LowerOrderTerms terms;
    private final double[] weight;
    private final List<ParityModes> parities;
    private final Coupling coupling;
    private final Coupling transposed;
    private final Matrix memoryTransposed;
    private final List<Matrix> slopes;
    private final int length;

    /** The window of the terms, and their coefficients in it. */
    private final NodeSubgrid window;

    private final double[] sigma;
    private final double[] loss;

    /** The weight times L x, in modes. */
    private final double[] equation;

    /** Two arrays at the window's nodes. */
    private final double[] term;

    private final double[] scratch;

    /** Three at all nodes, for a weight. */
    private final double[][] weighted;

    VariableCoefficients(Functional functional, List<ParityModes> parities) {
        this.parities = parities;
        box = functional.box();
        terms = functional.terms();
        weight = functional.weight();
        coupling = functional.coupling();
        length = coupling.size();
        transposed = coupling.transposed();
        memoryTransposed = terms.memory().transposed();
        slopes = box.axes().stream().map(SpectralAxis::slopeOfNodes).toList();
        window = NodeSubgrid.of(box, terms);
        sigma = window.cut(terms.sigma());
        loss = window.cut(terms.loss());
        equation = new double[box.size()];
        term = new double[window.size()];
        scratch = new double[loss.length > 0 || !terms.drift().isEmpty() ? window.size() : 0];
        weighted = new double[FOR_WEIGHT][weight.length > 0 ? box.size() : 0];
    }

    /** Returns how many arrays of unknowns an instance holds. There is none without terms or a weight. */
    static int arrays(boolean hasTerms, boolean hasWeight) {
        return (hasTerms || hasWeight ? 1 : 0) + (hasTerms ? FOR_TERMS : 0) + (hasWeight ? FOR_WEIGHT : 0);
    }

    /** Replaces {@code r}, which holds 𝒢, by −Lᵀ weight (L x + lift + 𝒢). */
    void interiorResidual(double[] x, double[][] dirichlet, double[] r) {
        applyTerms(x, dirichlet);
        sumOverRows((modes, i, row, spare) -> {
            kernels.add(length, 1, r, row.offset(), equation, row.offset());
            modes.addLift(i, equation, row.offset());
            kernels.couple(coupling, row.mu(), 1, x, row.offset(), equation, row.offset());
            return 0;
        });
        weigh();
        sumOverRows((modes, i, row, spare) -> {
            Arrays.fill(r, row.offset(), row.offset() + length, 0);
            kernels.couple(transposed, row.mu(), -1, equation, row.offset(), r, row.offset());
            return 0;
        });
        addAdjoint(-1, r);
    }

    /** Adds the terms of x to {@code values}. */
    void addTerms(double[] x, double[][] dirichlet, double[] values) {
        applyTerms(x, dirichlet);
        Tensors.add(1, equation, values);
    }

    /** Returns pᵀ(Lᵀ weight L − L₀ᵀL₀) p, which the blocks' constant-coefficient step lacks. */
    double energy(double[] p) {
        applyTerms(p, NO_DATA);
        return sumOverRows((modes, i, row, constant) -> {
                    int at = row.offset();
                    Arrays.fill(constant, 0);
                    kernels.couple(coupling, row.mu(), 1, p, at, constant, 0);
                    kernels.add(length, 1, constant, 0, equation, at);
                    return kernels.dot(length, equation, at, equation, at)
                            - kernels.dot(length, constant, 0, constant, 0);
                })
                + weigh();
    }

    /** Follows {@link #energy}: r −= α (Lᵀ weight L − L₀ᵀL₀) p. */
    void descend(double alpha, double[] p, double[] r) {
        sumOverRows((modes, i, row, rest) -> {
            System.arraycopy(equation, row.offset(), rest, 0, length);
            kernels.couple(coupling, row.mu(), -1, p, row.offset(), rest, 0);
            kernels.couple(transposed, row.mu(), -alpha, rest, 0, r, row.offset());
            return 0;
        });
        addAdjoint(-alpha, r);
    }

    /** Multiplies the equation by the weight, and returns what that adds to its energy. */
    private double weigh() {
        if (weight.length == 0) {
            return 0;
        }
        box.toNodes(equation, weighted[0], weighted[1]);
        IntStream.range(0, weight.length)
                .parallel()
                .forEach(node -> Tensors.scale(weighted[0], node * length, length, weight[node] - 1));
        double[] added = weighted[2];
        box.toModes(weighted[0], added, weighted[1]);
        double energy = kernels.dot(added.length, added, 0, equation, 0);
        Tensors.add(1, added, equation);
        return energy;
    }

    /** Starts the equation with the terms of x. The drift sees the Dirichlet data too, if there are any. */
    private void applyTerms(double[] x, double[][] dirichlet) {
        if (terms.isEmpty()) {
            Arrays.fill(equation, 0);
            return;
        }
        double[] nodes = begin(x, coupling, 1);
        if (loss.length > 0) {
            terms.memory().along(nodes, 1, scratch, false);
            multiply(1, loss, scratch, term, true);
        }
        for (int axis = 0; axis < terms.drift().size(); axis++) {
            slopes.get(axis).along(nodes, box.stride(axis), scratch, false);
            multiply(1, terms.drift().get(axis), scratch, term, true);
        }
        for (int axis = 0; axis < Math.min(terms.drift().size(), dirichlet.length); axis++) {
            box.axis(axis).slopeOfEnds().along(dirichlet[axis], box.stride(axis), equation, false);
            box.transform(SpectralAxis::toNodes, axis, equation, nodes, scratch);
            multiply(1, terms.drift().get(axis), nodes, term, true);
        }
        window.toModes(term, equation, false);
    }

    /** Adds a multiple of the terms' adjoint of the equation. */
    private void addAdjoint(double factor, double[] result) {
        if (terms.isEmpty()) {
            return;
        }
        double[] nodes = begin(equation, transposed, factor);
        if (loss.length > 0) {
            multiply(factor, loss, nodes, scratch, false);
            memoryTransposed.along(scratch, 1, term, true);
        }
        for (int axis = 0; axis < terms.drift().size(); axis++) {
            multiply(-factor, terms.drift().get(axis), nodes, scratch, false);
            slopes.get(axis).along(scratch, box.stride(axis), term, true);
        }
        window.toModes(term, result, true);
    }

    /** Returns the values of some modes at the nodes, and starts {@code term} with factor (σ − 1) C times them. */
    private double[] begin(double[] input, Coupling matrix, double factor) {
        double[] nodes = window.toNodes(input);
        IntStream.range(0, term.length / length).parallel().forEach(node -> {
            Arrays.fill(term, node * length, (node + 1) * length, 0);
            if (sigma.length > 0) {
                kernels.couple(matrix, 0, factor * (sigma[node] - 1), nodes, node * length, term, node * length);
            }
        });
        return nodes;
    }

    /** Works on one row, with space for another, and returns its fraction of a sum. */
    @FunctionalInterface
    private interface RowPass {
        double over(ParityModes modes, int index, ModeRow row, double[] spare);
    }

    private double sumOverRows(RowPass pass) {
        // The terms are collected before they are added, because the order of a parallel sum depends on the number of
        // threads.
        return Arrays.stream(parities.parallelStream()
                        .mapToDouble(modes -> {
                            double[] spare = new double[length];
                            double sum = 0;
                            for (int i = 0; i < modes.rows().length; i++) {
                                sum += pass.over(modes, i, modes.rows()[i], spare);
                            }
                            return sum;
                        })
                        .toArray())
                .sum();
    }

    private void multiply(double factor, double[] coefficient, double[] input, double[] output, boolean add) {
        IntStream.range(0, coefficient.length).parallel().forEach(node -> {
            if (!add) {
                Arrays.fill(output, node * length, (node + 1) * length, 0);
            }
            kernels.add(length, factor * coefficient[node], input, node * length, output, node * length);
        });
    }
}
