package carleman.solver.internal.direct;

import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;

/**
 * The modes whose fluxes φ_k add up to one boundary value, with their responses written as φ_k P_k = Δ_k + U_kᵀ V_k. A
 * last member stands for the Dirichlet value itself. Its response is a multiple of the identity, so it has only a Δ.
 */
final class ModeLine {
    private static final int RANK = ModeResponse.RANK;

    private final Kernels kernels = Kernels.FASTEST;
    private final ComponentSpace space;
    private final int size;
    private final int modes;

    /** [member, component] */
    private final Matrix delta;

    /** U, V and VΓ, as [mode and rank, component]. */
    private final Matrix range;

    private final Matrix domain;
    private final Matrix spread;

    /**
     * The first row of each U_k has one entry, at these components. Products with U are a third faster if those rows
     * are treated apart from the others.
     */
    private final int[] entries;

    private final Matrix denseRange;

    ModeLine(ComponentSpace space, ModalAxis axis, List<ModeResponse> responses) {
        this.space = space;
        size = space.size();
        modes = responses.size();
        delta = Matrix.zero(modes + 1, size);
        range = Matrix.zero(RANK * modes, size);
        domain = Matrix.zero(RANK * modes, size);
        for (int k = 0; k < modes; k++) {
            ModeResponse response = responses.get(k);
            double[] diagonal = response.diagonal();
            kernels.add(size, axis.flux()[k], diagonal, 0, delta.values(), k * size);
            for (int i = 0; i < RANK; i++) {
                response.addRange(i, axis.flux()[k], diagonal, range.values(), (RANK * k + i) * size);
                response.addDomain(i, diagonal, domain.values(), (RANK * k + i) * size);
            }
        }
        Arrays.fill(delta.values(), modes * size, (modes + 1) * size, axis.ownFlux());
        spread = new Matrix(RANK * modes, size, space.spread(domain.values()));
        entries = responses.stream().mapToInt(ModeResponse::nearest).toArray();
        denseRange = withoutFirstRows(range).transposed();
    }

    private Matrix withoutFirstRows(Matrix byRank) {
        return new Matrix(
                (RANK - 1) * modes, size, Tensors.columns(byRank.values(), RANK * size, size, (RANK - 1) * size));
    }

    private double entry(int mode) {
        return range.get(RANK * mode, entries[mode]);
    }

    /** Returns Uᵀ times a matrix [mode and rank, component]. */
    private Matrix rangeTimes(Matrix byRank) {
        Matrix product = denseRange.times(withoutFirstRows(byRank));
        for (int k = 0; k < modes; k++) {
            kernels.add(size, entry(k), byRank.values(), RANK * k * size, product.values(), entries[k] * size);
        }
        return product;
    }

    /**
     * Returns the covariance of this line's flux with another's, Σ c_kl (φ_k P_k) Γ (φ_l P_l)ᵀ, in O(KN²) operations.
     *
     * @param c the covariance in space between the members of the two lines
     */
    Matrix covariance(ModeLine other, Matrix c) {
        Matrix mixedOther = c.times(other.delta);
        Matrix mixedOwn = c.transposed().times(delta);
        Matrix cores = spread.timesTransposed(other.domain);
        for (int i = 0; i < cores.rows(); i++) {
            for (int j = 0; j < cores.columns(); j++) {
                cores.values()[i * cores.columns() + j] *= c.get(i / RANK, j / RANK);
            }
        }
        Matrix right = cores.times(other.range);
        Tensors.add(1, timesSpread(mixedOther).values(), right.values());
        Matrix block = delta.transposed().times(mixedOther);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                block.values()[i * size + j] *= space.covariance(i, j);
            }
        }
        Tensors.add(1, rangeTimes(right).values(), block.values());
        other.timesSpread(mixedOwn).transposed().along(other.range.values(), size, block.values(), true);
        return block;
    }

    /**
     * Returns the covariance of the flux with itself if all residuals are independent and the Dirichlet value is exact.
     * That is Σ φ_k² P_k P_kᵀ, which costs a fifth of the general case.
     */
    Matrix covarianceOfIndependentModes() {
        Matrix half = timesSpread(delta);
        double[] v = domain.values();
        for (int i = 0; i < RANK * modes; i++) {
            for (int j = i / RANK * RANK; j < (i / RANK + 1) * RANK; j++) {
                double core = kernels.dot(size, v, i * size, v, j * size);
                kernels.add(size, core / 2, range.values(), j * size, half.values(), i * size);
            }
        }
        Matrix block = rangeTimes(half);
        Tensors.add(1, block.transposed().values(), block.values());
        for (int k = 0; k < modes; k++) {
            for (int j = 0; j < size; j++) {
                block.values()[j * (size + 1)] += Math.pow(delta.values()[k * size + j], 2);
            }
        }
        return block;
    }

    /** Returns M Σ c_k φ_k P_k, where the last factor c belongs to the Dirichlet value. */
    Matrix timesResponses(Matrix m, double[] factors) {
        Matrix dense = m.times(denseRange);
        Matrix inner = Matrix.zero(m.rows(), RANK * modes);
        for (int i = 0; i < m.rows(); i++) {
            for (int k = 0; k < modes; k++) {
                int at = RANK * (i * modes + k);
                inner.values()[at] = factors[k] * entry(k) * m.get(i, entries[k]);
                for (int rank = 1; rank < RANK; rank++) {
                    inner.values()[at + rank] = factors[k] * dense.get(i, (RANK - 1) * k + rank - 1);
                }
            }
        }
        Matrix product = inner.times(domain);
        double[] diagonal = new double[size];
        for (int k = 0; k <= modes; k++) {
            kernels.add(size, factors[k], delta.values(), k * size, diagonal, 0);
        }
        for (int i = 0; i < m.rows(); i++) {
            for (int j = 0; j < size; j++) {
                product.values()[i * size + j] += m.values()[i * size + j] * diagonal[j];
            }
        }
        return product;
    }

    /** Returns each row of VΓ times its mode's row of a matrix, entry by entry. */
    private Matrix timesSpread(Matrix byMode) {
        double[] product = spread.values().clone();
        for (int row = 0; row < RANK * modes; row++) {
            for (int j = 0, from = row / RANK * size; j < size; j++) {
                product[row * size + j] *= byMode.values()[from + j];
            }
        }
        return new Matrix(RANK * modes, size, product);
    }
}
