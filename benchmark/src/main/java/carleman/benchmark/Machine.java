package carleman.benchmark;

import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_MT_DDRM;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The peak memory bandwidth and arithmetic rate of the machine, on all its cores. */
@State(Scope.Benchmark)
public class Machine {
    static final int LENGTH = 1 << 25;
    static final int SIDE = 960;

    private static final int PIECES = 64;

    private final double[] x = new double[LENGTH];
    private final double[] y = new double[LENGTH];
    private final Matrix matrix = Matrix.of(SIDE, SIDE, (i, j) -> 1.0 / (1 + i + j));
    private final double[] product = new double[SIDE * SIDE];

    /** y += a x on arrays far larger than any cache: 24 bytes an element. */
    @Benchmark
    public void stream() {
        int piece = LENGTH / PIECES;
        IntStream.range(0, PIECES).parallel().forEach(i -> Kernels.FASTEST.add(piece, 0.5, x, i * piece, y, i * piece));
    }

    @Benchmark
    public void product() {
        matrix.along(matrix.values(), SIDE, product, false);
    }

    @Benchmark
    public void productByEjml() {
        DMatrixRMaj square = DMatrixRMaj.wrap(SIDE, SIDE, matrix.values());
        CommonOps_MT_DDRM.mult(square, square, DMatrixRMaj.wrap(SIDE, SIDE, product));
    }
}
