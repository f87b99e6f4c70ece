package carleman.io.internal.hdf5;

import io.jhdf.ObjectHeader;
import io.jhdf.Superblock;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;

/**
 * Writes a dataset in pieces, although the library accepts only whole arrays. It writes a placeholder of one element,
 * and then points its header at the end of the file.
 */
public final class LargeDataset {
    /** The header of a placeholder takes about a hundred bytes, and much more may follow it. */
    private static final int LARGEST_HEADER = 1 << 16;

    private LargeDataset() {}

    /** Gives the placeholder its true shape. The caller then appends its elements to the file. */
    public static void declare(Path file, String name, int[] shape) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            HdfStorage storage = HdfStorage.of(channel);
            long address = storage.root().links().stream()
                    .filter(link -> link.name().equals(name))
                    .findFirst()
                    .orElseThrow()
                    .address();
            long[] extents = Arrays.stream(shape).asLongStream().toArray();
            ObjectHeader header = ObjectHeader.readObjectHeader(storage, address);
            long bytes = Arrays.stream(extents)
                    .reduce(
                            header.getMessageOfType(DataTypeMessage.class)
                                    .getDataType()
                                    .getSize(),
                            Math::multiplyExact);
            long end = channel.size();
            ByteBuffer whole = storage.map(address, Math.min(LARGEST_HEADER, end - address));
            int length = 10 + whole.getInt(6);
            // Each message is its type, its length in two bytes, its flags and its body.
            for (int at = 10; at < length; at += 4 + whole.getShort(at + 1)) {
                if (whole.get(at) == DataSpaceMessage.MESSAGE_TYPE) {
                    DataSpace space =
                            header.getMessageOfType(DataSpaceMessage.class).getDataSpace();
                    whole.position(at + 4)
                            .put(DataSpace.modifyDimensions(space, extents).toBuffer());
                } else if (whole.get(at) == DataLayoutMessage.MESSAGE_TYPE) {
                    whole.position(at + 4)
                            .put(ContiguousDataLayoutMessage.create(end, bytes).toBuffer());
                }
            }
            whole.putInt(length, ChecksumUtils.checksum(whole.slice(0, length)));
            channel.write(whole.position(0).limit(length + 4), address);
            channel.write(new Superblock.SuperblockV2V3(0, storage.root().address()).toBuffer(end + bytes), 0);
        }
    }
}
