package carleman.io.internal.hdf5;

import io.jhdf.exceptions.HdfException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Splits the header of an object into its messages without parsing them, so that an unknown message causes no error.
 */
final class ObjectHeaders {
    private static final int CONTINUATION = 16;

    /** One message of a header. A shared one only points to the object that holds it. */
    record Entry(int type, boolean isShared, ByteBuffer bytes) {
        ByteBuffer body() {
            return bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
        }
    }

    private ObjectHeaders() {}

    static List<Entry> read(HdfStorage storage, long address) {
        ByteBuffer start = storage.map(address, 16);
        boolean old = start.get(0) == 1;
        // In version 2, bit 2 of the flags adds a creation order to each message.
        int prefix = old ? 8 : 4 + (start.get(5) >> 1 & 2);
        Deque<ByteBuffer> blocks = new ArrayDeque<>(
                List.of(old ? storage.map(address + 16, start.getInt(8)) : firstBlock(storage, address, start.get(5))));
        Set<Long> seen = new HashSet<>();
        List<Entry> entries = new ArrayList<>();
        while (!blocks.isEmpty()) {
            for (ByteBuffer block = blocks.pop(); block.remaining() >= prefix; ) {
                Entry entry = entry(block, old ? 2 : 1, prefix);
                if (entry.type != CONTINUATION) {
                    entries.add(entry);
                    continue;
                }
                ByteBuffer body = entry.body();
                long next = storage.address(body);
                long length = HdfStorage.unsigned(body, storage.getSizeOfLengths());
                if (!seen.add(next)) {
                    throw new HdfException("a header continues into itself");
                }
                blocks.add(old ? storage.map(next, length) : storage.block(next, "OCHK", length - 4));
            }
        }
        return entries;
    }

    /** The flags say whether times and limits on attributes come before the length, and how wide that is. */
    private static ByteBuffer firstBlock(HdfStorage storage, long address, int flags) {
        int before = 6 + ((flags & 32) == 0 ? 0 : 16) + ((flags & 16) == 0 ? 0 : 4);
        int width = 1 << (flags & 3);
        long length = HdfStorage.unsigned(storage.map(address + before, width), width);
        return storage.block(address, "OHDR", before + width + length).position(before + width);
    }

    private static Entry entry(ByteBuffer block, int widthOfType, int prefix) {
        int start = block.position() + prefix;
        int type = (int) HdfStorage.unsigned(block, widthOfType);
        int length = (int) HdfStorage.unsigned(block, 2);
        Entry entry = new Entry(type, (block.get() & 2) != 0, block.slice(start, length));
        block.position(start + length);
        return entry;
    }
}
