package carleman.io.internal.hdf5;

import carleman.numerics.internal.Tensors;
import io.jhdf.exceptions.HdfException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads blocks of a dataset from those of its chunks that were written. */
public final class Chunks {
    private final HdfStorage storage;
    private final ChunkIndex index;
    private final Filters filters;
    private final int[] shape;
    private final int[] chunk;
    private final int width;

    /** Whether chunks that reach beyond the dataset are stored without filters. */
    private final boolean bareEdges;

    Chunks(HdfStorage storage, ChunkIndex index, Filters filters, int[] shape, int width, boolean bareEdges) {
        this.storage = storage;
        this.index = index;
        this.filters = filters;
        this.shape = shape;
        this.width = width;
        this.bareEdges = bareEdges;
        chunk = index.shape();
    }

    /** Passes on every run of a block that was written. The sink is called from several threads. */
    public void read(int[] offset, int[] extent, HdfDataset.Sink sink) {
        // Far more chunks than were written may be asked for, as when the shape is damaged.
        int[] first = perAxis(a -> offset[a] / chunk[a]);
        int[] counts = perAxis(a -> (offset[a] + extent[a] - 1) / chunk[a] - first[a] + 1);
        Stream<int[]> candidates = index.written()
                .filter(written -> written.size() < Tensors.size(counts))
                .map(written -> written.parallelStream()
                        .filter(numbers -> IntStream.range(0, shape.length)
                                .allMatch(a -> numbers[a] >= first[a] && numbers[a] < first[a] + counts[a])))
                .orElseGet(() -> IntStream.range(0, Tensors.size(counts))
                        .parallel()
                        .mapToObj(flat -> Tensors.indices(flat, counts))
                        .map(within -> perAxis(a -> first[a] + within[a])));
        candidates.forEach(numbers -> {
            int[] corner = perAxis(a -> numbers[a] * chunk[a]);
            index.finder()
                    .apply(numbers)
                    .ifPresent(piece -> copy(elements(piece, corner), corner, offset, extent, sink));
        });
    }

    /** Returns the number of bytes in a chunk without its filters. */
    public double bytes() {
        return Arrays.stream(chunk).asDoubleStream().reduce(width, (a, b) -> a * b);
    }

    private ByteBuffer elements(ChunkIndex.Piece piece, int[] corner) {
        boolean bare = bareEdges && IntStream.range(0, shape.length).anyMatch(a -> chunk[a] > shape[a] - corner[a]);
        int bytes = Math.multiplyExact(Tensors.size(chunk), width);
        byte[] plain =
                filters.undo(storage.map(piece.address(), piece.bytes()).array(), bare ? -1 : piece.skipped(), bytes);
        if (plain.length != bytes) {
            throw new HdfException("a chunk holds " + plain.length + " bytes, not " + bytes);
        }
        return ByteBuffer.wrap(plain);
    }

    private void copy(ByteBuffer elements, int[] corner, int[] offset, int[] extent, HdfDataset.Sink sink) {
        int[] first = perAxis(a -> Math.max(corner[a], offset[a]));
        int[] common = perAxis(a -> Math.min(chunk[a], offset[a] + extent[a] - corner[a]) - (first[a] - corner[a]));
        int run = common[common.length - 1];
        for (int done = 0, size = Tensors.size(common); done < size; done += run) {
            int[] indices = Tensors.indices(done, common);
            int from = 0;
            int to = 0;
            for (int a = 0; a < indices.length; a++) {
                from = from * chunk[a] + first[a] - corner[a] + indices[a];
                to = to * extent[a] + first[a] - offset[a] + indices[a];
            }
            sink.accept(elements.position(from * width), to, run);
        }
    }

    private int[] perAxis(IntUnaryOperator value) {
        return IntStream.range(0, shape.length).map(value).toArray();
    }
}
