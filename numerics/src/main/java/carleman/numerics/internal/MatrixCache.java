package carleman.numerics.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Provides the matrices of a setup. This class always computes them. The command line installs one that keeps them on
 * disk, and the Python package a {@link MemoryMatrixCache}.
 */
public class MatrixCache {
    private static volatile MatrixCache installed = new MatrixCache();

    /** Returns the cache of this process. */
    public static MatrixCache installed() {
        return installed;
    }

    public static void install(MatrixCache cache) {
        installed = cache;
    }

    /**
     * Returns some matrices, which are computed on all threads if need be.
     *
     * @param label with the first matrix, it must determine all the others
     */
    public List<PackedMatrix> get(String label, int count, IntFunction<Matrix> compute) {
        return IntStream.range(0, count)
                .parallel()
                .mapToObj(index -> new PackedMatrix(compute.apply(index)))
                .toList();
    }

    /**
     * Returns a part that several setups share, or nothing if this cache does not keep it.
     *
     * @param doubles about how many numbers the part holds
     */
    public <V> Optional<V> shared(Object key, double doubles, Class<V> type, Supplier<V> compute) {
        return Optional.empty();
    }
}
