package carleman.io.internal.hdf5;

import carleman.numerics.internal.Tensors;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.BTreeDatasetChunkRecord;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.DatasetInfo;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.object.message.DataSpace;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where the chunks of a dataset are stored.
 *
 * @param shape that of one chunk
 * @param finder gives the chunk with these numbers along the axes, if it was written
 * @param written the numbers of all those chunks, if the index is a tree
 */
record ChunkIndex(int[] shape, Function<int[], Optional<Piece>> finder, Optional<List<int[]>> written) {
    private ChunkIndex(int[] shape, Function<int[], Optional<Piece>> finder) {
        this(shape, finder, Optional.empty());
    }

    /**
     * A chunk in the file.
     *
     * @param skipped a bit for each filter that was not applied to it
     */
    record Piece(long address, long bytes, int skipped) {}

    /** Returns the index, unless the dataset has no chunks. */
    static Optional<ChunkIndex> read(HdfStorage storage, DataLayoutMessage layout, DataSpace space, int width) {
        if (layout instanceof ChunkedDataLayoutMessage old && old.getBTreeAddress() != HdfStorage.NOWHERE) {
            int[] shape = checked(old.getChunkDimensions(), space);
            // A key holds the chunk's size, its filters, and its offset along each axis and within an element.
            long root = TreeCheck.checked(storage, old.getBTreeAddress(), 8 + 8 * (shape.length + 1));
            return Optional.of(
                    ofTree(shape, BTreeV1.createDataBTree(storage, root, shape.length).getChunks().stream()));
        }
        return layout instanceof ChunkedDataLayoutMessageV4 latest && latest.getAddress() != HdfStorage.NOWHERE
                ? Optional.of(ofLatest(storage, latest, space, width))
                : Optional.empty();
    }

    private static int[] checked(int[] shape, DataSpace space) {
        if (shape.length != space.getDimensions().length
                || shape.length == 0
                || Arrays.stream(shape).anyMatch(extent -> extent < 1)) {
            throw new HdfException("the chunks of a dataset do not fit its shape");
        }
        return shape;
    }

    private static ChunkIndex ofLatest(
            HdfStorage storage, ChunkedDataLayoutMessageV4 layout, DataSpace space, int width) {
        // The last extent is the width of an element.
        int[] shape =
                checked(Arrays.copyOf(layout.getChunkDimensions(), layout.getChunkDimensions().length - 1), space);
        int bytes = Math.multiplyExact(Tensors.size(shape), width);
        long address = layout.getAddress();
        return switch (layout.getIndexingType()) {
            case ChunkedDataLayoutMessageV4.SINGLE_CHUNK_INDEX ->
                new ChunkIndex(
                        shape,
                        at -> Optional.of(
                                layout.isFilteredSingleChunk()
                                        ? new Piece(
                                                address,
                                                layout.getSizeOfFilteredSingleChunk(),
                                                bits(layout.getFilterMaskFilteredSingleChunk()))
                                        : new Piece(address, bytes, 0)));
            case ChunkedDataLayoutMessageV4.IMPLICIT_INDEX ->
                numbered(shape, space, number -> new Piece(address + number * bytes, bytes, 0));
            case ChunkedDataLayoutMessageV4.FIXED_ARRAY_INDEX ->
                numbered(shape, space, ChunkArrays.fixed(storage, address, bytes)::get);
            case ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX ->
                numbered(shape, space, ChunkArrays.extensible(storage, address, bytes)::get);
            default ->
                ofTree(
                        shape,
                        new BTreeV2<BTreeDatasetChunkRecord>(
                                        storage, address, new DatasetInfo(bytes, space.getDimensionsAsLong(), shape))
                                .getRecords().stream().map(BTreeDatasetChunkRecord::getChunk));
        };
    }

    /** HDF5 numbers chunks over the greatest shape that the dataset may take, with an unlimited axis slowest. */
    private static ChunkIndex numbered(int[] shape, DataSpace space, LongFunction<@Nullable Piece> pieces) {
        long[] greatest = space.getMaxSizes();
        long[] strides = new long[shape.length];
        long stride = 1;
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            if (greatest[axis] >= 0) {
                strides[axis] = stride;
                stride *= (greatest[axis] + shape[axis] - 1) / shape[axis];
            }
        }
        long slowest = stride;
        Arrays.setAll(strides, axis -> greatest[axis] < 0 ? slowest : strides[axis]);
        return new ChunkIndex(
                shape,
                at -> Optional.ofNullable(pieces.apply(IntStream.range(0, at.length)
                        .mapToLong(axis -> at[axis] * strides[axis])
                        .sum())));
    }

    private static ChunkIndex ofTree(int[] shape, Stream<Chunk> chunks) {
        Map<List<Long>, Piece> pieces = new HashMap<>();
        chunks.forEach(chunk -> {
            long[] corner = chunk.getChunkOffset();
            Piece piece = new Piece(chunk.getAddress(), chunk.getSize(), bits(chunk.getFilterMask()));
            if (IntStream.range(0, shape.length).anyMatch(axis -> corner[axis] % shape[axis] != 0)
                    || pieces.put(Arrays.stream(corner).boxed().toList(), piece) != null) {
                throw new HdfException("the chunks of a dataset overlap");
            }
        });
        return new ChunkIndex(
                shape,
                at -> Optional.ofNullable(pieces.get(IntStream.range(0, at.length)
                        .mapToObj(axis -> (long) at[axis] * shape[axis])
                        .toList())),
                Optional.of(pieces.keySet().stream()
                        .map(corner -> IntStream.range(0, shape.length)
                                .map(axis -> Math.toIntExact(corner.get(axis) / shape[axis]))
                                .toArray())
                        .toList()));
    }

    private static int bits(BitSet mask) {
        return mask.stream().map(bit -> 1 << bit).sum();
    }
}
