package carleman.solver.internal.spectral;

import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.solver.internal.direct.DirectFunctional;
import carleman.solver.internal.direct.DirectMinimiser;
import carleman.solver.internal.direct.ModalAxis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Turns a minimiser under a flat weight into one under a steep weight, within a coarser space.
 *
 * <p>Φ is affine. So the weighted minimiser is any W plus the weighted minimiser for the residuals of that W. Here the
 * second is found by a {@link DirectMinimiser} for each parity. Its cost grows as the sixth power of the degree in 2-D, so
 * it is restricted to a lower degree and fewer components. That suffices because a term of 𝒢 without derivatives acts on
 * a wave in inverse proportion to its frequency. The residuals vanish at an exact solution, so the full resolution is
 * kept.
 */
public final class CoarseCorrection {
    private static final double HALF_ROOT = Math.sqrt(0.5);

    /** The modes of one parity along each axis: their numbers, the sign of their other end, and their minimiser. */
    private record Parity(int[][] modes, int[] signs, DirectMinimiser minimiser) {}

    private final SpectralBox coarse;
    private final List<Matrix> restrictions;
    private final Matrix ofComponents;
    private final List<Parity> parities;

    /**
     * @param ofComponents takes the components of the fine space to those of the coarse one, orthogonally
     * @param stiffness see {@link ModalAxis#stiffness}. Only the change of the interior values is kept.
     */
    public CoarseCorrection(
            SpectralBox fine, SpectralBox coarse, Matrix ofComponents, DirectFunctional functional, double stiffness) {
        this.coarse = coarse;
        this.ofComponents = ofComponents;
        restrictions = IntStream.range(0, fine.dimension())
                .mapToObj(a -> fine.axis(a)
                        .toModes()
                        .times(coarse.axis(a).at(fine.axis(a).nodes()))
                        .transposed())
                .toList();
        parities = IntStream.range(0, 1 << coarse.dimension())
                .parallel()
                .mapToObj(index -> parity(index, functional, stiffness))
                .toList();
    }

    /** Returns the number of Neumann equations of the largest parity, for these degrees and this many components. */
    public static double equations(int[] degrees, int components) {
        double modes = Arrays.stream(degrees)
                .mapToDouble(degree -> Math.floorDiv(degree, 2))
                .reduce(1, (a, b) -> a * b);
        return components
                * Arrays.stream(degrees)
                        .mapToDouble(degree -> modes / Math.floorDiv(degree, 2))
                        .sum();
    }

    private Parity parity(int index, DirectFunctional functional, double stiffness) {
        int[][] modes = new int[coarse.dimension()][];
        int[] signs = new int[modes.length];
        List<ModalAxis> axes = new ArrayList<>();
        double squaredReach = 0;
        for (int a = 0; a < modes.length; a++) {
            SpectralAxis axis = coarse.axis(a);
            signs[a] = (index >> a & 1) == 1 ? -1 : 1;
            int[] own = (signs[a] < 0
                            ? IntStream.range(axis.evenModes(), axis.modes())
                            : IntStream.range(0, axis.evenModes()))
                    .toArray();
            modes[a] = own;
            Matrix lift = axis.lift();
            double[] flux = axis.flux();
            Matrix values =
                    Matrix.of(axis.modes(), own.length, (i, k) -> axis.toNodes().get(i, own[k]));
            axes.add(new ModalAxis(
                    Arrays.stream(own).mapToDouble(k -> axis.eigenvalues()[k]).toArray(),
                    Arrays.stream(own).mapToDouble(k -> flux[k] / HALF_ROOT).toArray(),
                    Arrays.stream(own)
                            .mapToDouble(k -> lift.get(k, 0) / HALF_ROOT)
                            .toArray(),
                    axis.fluxOfEnds()[0] + signs[a] * axis.fluxOfEnds()[1],
                    Optional.of(functional.covariance(values, axis.interiorRule(), axis.halfWidth())),
                    stiffness));
            squaredReach += axis.halfWidth() * axis.halfWidth();
        }
        return new Parity(modes, signs, functional.minimiser(axes, squaredReach));
    }

    /**
     * Adds the correction to W.
     *
     * @param equation the residual of W in the equation
     * @param neumann ∂νW − g on the sides normal to each axis
     */
    void addTo(double[] w, double[] equation, double[][] neumann) {
        double[] forcing = restrict(equation, -1);
        double[][] sides = new double[neumann.length][];
        Arrays.setAll(sides, a -> restrict(neumann[a], a));
        double[] correction = new double[coarse.size()];
        parities.parallelStream().forEach(parity -> solve(parity, forcing, sides, correction));
        double[] fine = correction;
        for (int a = 0; a < coarse.dimension(); a++) {
            fine = restrictions.get(a).transposed().along(fine, coarse.stride(a));
        }
        ofComponents.transposed().along(fine, 1, w, true);
    }

    private double[] restrict(double[] values, int normal) {
        double[] result = ofComponents.along(values, 1);
        for (int a = coarse.dimension() - 1, inner = coarse.components(); a >= 0; a--) {
            result = a == normal ? result : restrictions.get(a).along(result, inner);
            inner *= a == normal ? 2 : coarse.axis(a).modes();
        }
        return result;
    }

    private void solve(Parity parity, double[] forcing, double[][] sides, double[] correction) {
        int size = coarse.components();
        int[] rows = rows(parity, -1, 0);
        double[] own = new double[rows.length * size];
        for (int k = 0; k < rows.length; k++) {
            System.arraycopy(forcing, rows[k] * size, own, k * size, size);
        }
        double[] g = new double
                [Arrays.stream(parity.modes)
                                .mapToInt(axis -> rows.length / axis.length)
                                .sum()
                        * size];
        for (int a = 0, at = 0; a < sides.length; a++) {
            int[] low = rows(parity, a, 0);
            int[] high = rows(parity, a, 1);
            for (int e = 0; e < low.length; e++, at += size) {
                Kernels.FASTEST.add(size, -HALF_ROOT, sides[a], low[e] * size, g, at);
                Kernels.FASTEST.add(size, -HALF_ROOT * parity.signs[a], sides[a], high[e] * size, g, at);
            }
        }
        double[] modes = parity.minimiser.solve(own, new double[g.length], g).modes();
        for (int k = 0; k < rows.length; k++) {
            System.arraycopy(modes, k * size, correction, rows[k] * size, size);
        }
    }

    /** Returns where a parity's modes lie in an array of all modes, or in one of the two sides normal to an axis. */
    private int[] rows(Parity parity, int normal, int end) {
        int[] rows = {0};
        for (int a = 0; a < coarse.dimension(); a++) {
            int extent = a == normal ? 2 : coarse.axis(a).modes();
            int[] along = a == normal ? new int[] {end} : parity.modes[a];
            rows = Arrays.stream(rows)
                    .flatMap(row -> Arrays.stream(along).map(k -> row * extent + k))
                    .toArray();
        }
        return rows;
    }
}
