package carleman.io.internal.hdf5;

import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.CompactDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.object.message.FillValueOldMessage;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.Message;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The shape, the type and the storage of a dataset. */
public final class HdfDataset {
    private static final int EXTERNAL_FILES = 7;
    private static final int VIRTUAL = 3;
    private static final int LONGEST_TEXT = 1 << 12;

    /** Takes a run of elements from a buffer, for a position in the block that is being read. */
    @FunctionalInterface
    public interface Sink {
        void accept(ByteBuffer elements, int at, int count);
    }

    private final HdfObject object;
    private final DataSpace space;
    private final DataType type;
    private final Filters filters;
    private @Nullable Chunks chunks;

    HdfDataset(HdfObject object) {
        this.object = object;
        space = required(DataSpaceMessage.MESSAGE_TYPE, DataSpaceMessage.class).getDataSpace();
        type = required(DataTypeMessage.MESSAGE_TYPE, DataTypeMessage.class).getDataType();
        filters = new Filters(object.first(FilterPipelineMessage.MESSAGE_TYPE, FilterPipelineMessage.class)
                .map(FilterPipelineMessage::getFilters)
                .orElse(List.of()));
    }

    private <T extends Message> T required(int number, Class<T> kind) {
        return object.first(number, kind).orElseThrow(() -> new HdfException("a dataset has no shape or no type"));
    }

    public int[] shape() {
        if (Arrays.stream(space.getDimensionsAsLong()).anyMatch(extent -> extent > Integer.MAX_VALUE)) {
            throw new UnsupportedHdfException("an axis of more than 2^31 elements");
        }
        long[] extents = space.getDimensionsAsLong();
        long[] greatest = space.isMaxSizesPresent() ? space.getMaxSizes() : extents;
        if (IntStream.range(0, extents.length)
                .anyMatch(axis -> extents[axis] < 0 || (greatest[axis] >= 0 && extents[axis] > greatest[axis]))) {
            throw new HdfException("a dataset is larger than it may grow");
        }
        // The type 2 is that of a dataset with no shape at all.
        return space.getType() == 2 ? new int[] {0} : space.getDimensions();
    }

    public DataType type() {
        return type;
    }

    /** Returns why the elements cannot be read and what to do about it, as the rest of a sentence about the dataset. */
    public Optional<String> obstacle() {
        ByteBuffer layout = layoutBody();
        if (layout.get(0) >= 4 && layout.get(1) == VIRTUAL) {
            return Optional.of(
                    "is a virtual dataset, which is not supported. Name the dataset behind it, or copy its values with h5py");
        }
        if (object.has(EXTERNAL_FILES)) {
            return Optional.of("keeps its values in another file. Read that one as raw binary, or copy them with h5py");
        }
        return filters.unsupported()
                .map(
                        name -> "is compressed with " + name
                                + ", which is not supported. Convert the file with `h5repack -f GZIP=4 OLD NEW`, or with h5py and hdf5plugin");
    }

    /** Returns where the elements start in the file, if they were written there in one piece. */
    public OptionalLong position() {
        return layout() instanceof ContiguousDataLayoutMessage piece && piece.getAddress() != HdfStorage.NOWHERE
                ? OptionalLong.of(
                        object.storage().position(piece.getAddress(), (double) space.getTotalLength() * type.getSize()))
                : OptionalLong.empty();
    }

    /** Returns the element that stands wherever nothing was written, if that is not zero. */
    public Optional<ByteBuffer> fill() {
        return object.first(FillValueMessage.MESSAGE_TYPE, FillValueMessage.class)
                .filter(FillValueMessage::isFillValueDefined)
                .map(FillValueMessage::getFillValue)
                .or(() -> object.first(FillValueOldMessage.MESSAGE_TYPE, FillValueOldMessage.class)
                        .map(FillValueOldMessage::getFillValue))
                .filter(ByteBuffer::hasRemaining);
    }

    /** Returns the elements, if they stand in the header. */
    public Optional<ByteBuffer> compact() {
        return layout() instanceof CompactDataLayoutMessage compact
                ? Optional.of(compact.getDataBuffer())
                : Optional.empty();
    }

    /** Returns the chunks, if any were written. */
    public Optional<Chunks> chunks() {
        if (chunks == null) {
            ByteBuffer body = layoutBody();
            boolean bareEdges = body.get(0) >= 4 && (body.get(2) & 1) != 0;
            chunks = ChunkIndex.read(object.storage(), layout(), space, type.getSize())
                    .map(index -> new Chunks(object.storage(), index, filters, shape(), type.getSize(), bareEdges))
                    .orElse(null);
        }
        return Optional.ofNullable(chunks);
    }

    /** Returns its value, if it is one short text. */
    public Optional<String> text() {
        if (space.getTotalLength() != 1
                || type.getSize() > LONGEST_TEXT
                || obstacle().isPresent()) {
            return Optional.empty();
        }
        return (layout() instanceof ContiguousDataLayoutMessage piece && piece.getAddress() != HdfStorage.NOWHERE
                        ? Optional.of(object.storage().map(piece.getAddress(), type.getSize()))
                        : compact())
                .flatMap(element -> object.text(type, element));
    }

    private ByteBuffer layoutBody() {
        return object.bodies(DataLayoutMessage.MESSAGE_TYPE)
                .findFirst()
                .orElseThrow(() -> new HdfException("a dataset has no layout"));
    }

    /** Version 5 differs from 4 only in how wide an index stores the sizes of chunks, which the index says itself. */
    private DataLayoutMessage layout() {
        ByteBuffer body = layoutBody();
        ByteBuffer copy = ByteBuffer.allocate(body.remaining()).put(body).flip();
        return object.parse(
                DataLayoutMessage.MESSAGE_TYPE,
                DataLayoutMessage.class,
                copy.get(0) == 5 ? copy.put(0, (byte) 4) : copy);
    }
}
