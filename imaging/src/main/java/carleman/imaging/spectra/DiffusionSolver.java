package carleman.imaging.spectra;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.numerics.internal.CancellablePool;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.ConjugateGradient;
import org.apache.commons.math3.linear.RealLinearOperator;
import org.apache.commons.math3.linear.RealVector;

/**
 * Solves the diffusion equation of light, −∇·(D∇Φ) + μₐΦ = 0 with D = 1 / 3(μₐ + μₛ′), inside a body in 2-D or 3-D.
 *
 * <p>On the skin Φ is 1 or, under light from one side, the cosine of the angle of incidence. Where the body leaves the
 * grid no light crosses, except on the side of the light. The finite differences place the skin between grid points, as
 * in Gibou, Fedkiw, Cheng and Kang, "A second-order-accurate symmetric discretization of the Poisson equation on
 * irregular domains". The unknowns are the values at the grid points inside the body, which are called nodes.
 */
final class DiffusionSolver {
    /** The skin is taken to be at least this fraction of a spacing from a node, which bounds the matrix. */
    private static final double NEAREST = 0.02;

    /** The relative residual. It leaves three digits of a fluence that is a thousandth of that on the skin. */
    private static final double TOLERANCE = 1e-9;

    /** The share of the dropped fill-in that the incomplete Cholesky factorisation adds to its diagonal. */
    private static final double MODIFICATION = 0.97;

    private final Grid grid;

    /** The index in the grid of each node, ascending. */
    private final int[] points;

    /** The next node along each axis, or −1, as [axis][node]. */
    private final int[][] next;

    /** The coupling of each node to the skin per unit of D, and that times Φ on the skin. */
    private final double[] toSkin;

    private final double[] fromSkin;

    /**
     * @param body exceeds one half inside the body, and varies smoothly across the skin
     * @param side the side of the light, numbered as those of a box
     */
    DiffusionSolver(Image body, OptionalInt side) {
        grid = body.grid();
        double[] share = body.values();
        int[] shape = grid.shape();
        points = IntStream.range(0, share.length).filter(i -> share[i] > 0.5).toArray();
        next = new int[shape.length][points.length];
        toSkin = new double[points.length];
        fromSkin = new double[points.length];
        for (int node = 0; node < points.length; node++) {
            int point = points[node];
            int[] at = Tensors.indices(point, shape);
            for (int face = 0; face < 2 * shape.length; face++) {
                int axis = face / 2;
                int other = neighbour(at, axis, face % 2 * 2 - 1);
                if (face % 2 == 1) {
                    next[axis][node] = other == point ? -1 : Math.max(-1, Arrays.binarySearch(points, other));
                }
                if (other == point && side.equals(OptionalInt.of(face))) {
                    couple(node, axis, 0, 1);
                } else if (share[other] <= 0.5) {
                    double fraction = (share[point] - 0.5) / (share[point] - share[other]);
                    couple(node, axis, fraction, side.isEmpty() ? 1 : incidence(share, at, side.getAsInt()));
                }
            }
        }
    }

    /** Returns the index of the point one step along an axis, or at the end of the grid that of the point itself. */
    private int neighbour(int[] at, int axis, int step) {
        int[] moved = at.clone();
        moved[axis] = Math.max(0, Math.min(grid.points(axis) - 1, at[axis] + step));
        return Tensors.flat(moved, grid.shape());
    }

    private double incidence(double[] share, int[] at, int side) {
        double[] outward = new double[at.length];
        Arrays.setAll(outward, a -> (share[neighbour(at, a, -1)] - share[neighbour(at, a, 1)]) / grid.spacing(a));
        return Math.max(0, (side % 2 * 2 - 1) * outward[side / 2] / (Tensors.norm(outward) + Double.MIN_NORMAL));
    }

    private void couple(int node, int axis, double fraction, double fluence) {
        double coupling = 1 / (Math.max(NEAREST, fraction) * grid.spacing(axis) * grid.spacing(axis));
        toSkin[node] += coupling;
        fromSkin[node] += coupling * fluence;
    }

    Grid grid() {
        return grid;
    }

    /** Returns the index in the grid of each node. */
    int[] points() {
        return points;
    }

    /** Returns Φ on the skin beside each node, or NaN if the node is not beside the skin. */
    double[] onSkin() {
        return IntStream.range(0, points.length)
                .mapToDouble(node -> fromSkin[node] / toSkin[node])
                .toArray();
    }

    /** Returns whether light enters the body anywhere. */
    boolean isLit() {
        return Tensors.maxAbs(fromSkin) > 0;
    }

    /** Returns the values of an image on this grid at the nodes. */
    double[] atNodes(Image image) {
        double[] values = image.values();
        return Arrays.stream(points).mapToDouble(point -> values[point]).toArray();
    }

    /** Returns the image that has some values at the nodes, and is 0 elsewhere. */
    Image image(double[] atNodes) {
        double[] values = new double[(int) grid.size()];
        for (int node = 0; node < points.length; node++) {
            values[points[node]] = atNodes[node];
        }
        return Image.of(grid, values);
    }

    /** Returns Φ at the nodes, given μₐ there, μₛ′ and a first guess. */
    double[] solve(double[] absorption, double scattering, double[] guess) {
        double[] diagonal = new double[points.length];
        double[] sources = new double[points.length];
        double[][] links = new double[next.length][points.length];
        for (int node = 0; node < points.length; node++) {
            double diffusion = 1 / (3 * (absorption[node] + scattering));
            diagonal[node] += absorption[node] + diffusion * toSkin[node];
            sources[node] = diffusion * fromSkin[node];
            for (int axis = 0; axis < next.length; axis++) {
                int other = next[axis][node];
                if (other >= 0) {
                    double between = (absorption[node] + absorption[other]) / 2;
                    links[axis][node] = 1 / (3 * (between + scattering) * grid.spacing(axis) * grid.spacing(axis));
                    diagonal[node] += links[axis][node];
                    diagonal[other] += links[axis][node];
                }
            }
        }
        double[] pivots = inversePivots(diagonal, links);
        return new ConjugateGradient(Integer.MAX_VALUE, TOLERANCE, false)
                .solve(
                        operator(x -> times(diagonal, links, x)),
                        operator(r -> precondition(pivots, links, r)),
                        new ArrayRealVector(sources, false),
                        new ArrayRealVector(guess, false))
                .toArray();
    }

    /** Returns (E − L − Lᵀ) x, where E is the diagonal and L holds the links. */
    private double[] times(double[] diagonal, double[][] links, double[] x) {
        double[] y = new double[x.length];
        Arrays.setAll(y, node -> diagonal[node] * x[node]);
        for (int axis = 0; axis < next.length; axis++) {
            for (int node = 0; node < x.length; node++) {
                int other = next[axis][node];
                if (other >= 0) {
                    y[node] -= links[axis][node] * x[other];
                    y[other] -= links[axis][node] * x[node];
                }
            }
        }
        return y;
    }

    /** Returns P⁻¹ of the modified incomplete Cholesky factorisation (P − L) P⁻¹ (P − Lᵀ). */
    private double[] inversePivots(double[] diagonal, double[][] links) {
        double[] pivots = diagonal.clone();
        for (int node = 0; node < pivots.length; node++) {
            pivots[node] = 1 / pivots[node];
            double all = 0;
            for (double[] along : links) {
                all += along[node];
            }
            for (int axis = 0; axis < next.length; axis++) {
                double link = links[axis][node];
                if (next[axis][node] >= 0) {
                    pivots[next[axis][node]] -= link * (link + MODIFICATION * (all - link)) * pivots[node];
                }
            }
        }
        return pivots;
    }

    /** Applies the inverse of that factorisation, by a forward and a backward substitution. */
    private double[] precondition(double[] inversePivots, double[][] links, double[] residual) {
        double[] z = residual.clone();
        for (int node = 0; node < z.length; node++) {
            z[node] *= inversePivots[node];
            for (int axis = 0; axis < next.length; axis++) {
                if (next[axis][node] >= 0) {
                    z[next[axis][node]] += links[axis][node] * z[node];
                }
            }
        }
        for (int node = z.length - 1; node >= 0; node--) {
            for (int axis = 0; axis < next.length; axis++) {
                if (next[axis][node] >= 0) {
                    z[node] += inversePivots[node] * links[axis][node] * z[next[axis][node]];
                }
            }
        }
        return z;
    }

    private RealLinearOperator operator(UnaryOperator<double[]> map) {
        return new RealLinearOperator() {
            @Override
            public int getRowDimension() {
                return points.length;
            }

            @Override
            public int getColumnDimension() {
                return points.length;
            }

            @Override
            public RealVector operate(RealVector x) {
                CancellablePool.checkpoint();
                return new ArrayRealVector(map.apply(x.toArray()), false);
            }
        };
    }
}
