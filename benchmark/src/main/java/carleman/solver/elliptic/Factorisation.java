package carleman.solver.elliptic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * The solver's Cholesky factorisation beside EJML's, on a matrix like that of {@code solve}. EJML orders no unknowns, so
 * it is given them in nested dissection. This class stands in the solver's package to reach the factorisation.
 */
@State(Scope.Benchmark)
public class Factorisation {
    private static final int POINTS = 150;
    private static final int REACH = StencilMatrix.REACH;

    private final Mesh mesh = new Mesh(-1, 1, POINTS, -1, 1, POINTS);
    private final StencilMatrix matrix = squares(mesh);
    private final DMatrixSparseCSC general = general(matrix);

    /** Sums the squares of random stencils of five by five nodes, and of the nodes themselves. */
    private static StencilMatrix squares(Mesh mesh) {
        StencilMatrix sum = new StencilMatrix(mesh);
        Random random = new Random(1);
        int side = REACH + 1;
        for (int node = 0; node < mesh.size(); node++) {
            int corner = Math.min(node / POINTS, POINTS - side) * POINTS + Math.min(node % POINTS, POINTS - side);
            int[] nodes = new int[side * side];
            Arrays.setAll(nodes, i -> corner + i / side * POINTS + i % side);
            sum.addOuterProduct(1, nodes, random.doubles(nodes.length).toArray(), 0, nodes.length);
            sum.addOuterProduct(1, new int[] {node}, new double[] {1}, 0, 1);
        }
        return sum;
    }

    private static DMatrixSparseCSC general(StencilMatrix matrix) {
        List<Integer> order = new ArrayList<>();
        dissect(1, POINTS - 1, 1, POINTS - 1, order);
        int[] rank = new int[POINTS * POINTS];
        for (int i = 0; i < order.size(); i++) {
            rank[order.get(i)] = i;
        }
        DMatrixSparseTriplet entries = new DMatrixSparseTriplet(order.size(), order.size(), 81 * order.size());
        for (int node : order) {
            for (int x = Math.max(1, node / POINTS - REACH); x <= Math.min(POINTS - 2, node / POINTS + REACH); x++) {
                for (int y = Math.max(1, node % POINTS - REACH);
                        y <= Math.min(POINTS - 2, node % POINTS + REACH);
                        y++) {
                    entries.addItem(
                            rank[node], rank[x * POINTS + y], matrix.get(node, x - node / POINTS, y - node % POINTS));
                }
            }
        }
        return DConvertMatrixStruct.convert(entries, new DMatrixSparseCSC(1, 1));
    }

    /** Lists the nodes of a rectangle: those of its two halves, and then those that part them. */
    private static void dissect(int x0, int x1, int y0, int y1, List<Integer> order) {
        if (Math.max(x1 - x0, y1 - y0) <= 3 * REACH) {
            list(x0, x1, y0, y1, order);
        } else if (x1 - x0 >= y1 - y0) {
            int cut = (x0 + x1 - REACH) / 2;
            dissect(x0, cut, y0, y1, order);
            dissect(cut + REACH, x1, y0, y1, order);
            list(cut, cut + REACH, y0, y1, order);
        } else {
            int cut = (y0 + y1 - REACH) / 2;
            dissect(x0, x1, y0, cut, order);
            dissect(x0, x1, cut + REACH, y1, order);
            list(x0, x1, cut, cut + REACH, order);
        }
    }

    private static void list(int x0, int x1, int y0, int y1, List<Integer> order) {
        for (int x = x0; x < x1; x++) {
            for (int y = y0; y < y1; y++) {
                order.add(x * POINTS + y);
            }
        }
    }

    @Benchmark
    public Object cholesky() {
        return new MultifrontalCholesky(mesh, matrix);
    }

    @Benchmark
    public void choleskyByEjml() {
        if (!new CholeskyUpLooking_DSCC().decompose(general)) {
            throw new ArithmeticException("the matrix is not positive definite");
        }
    }
}
