package carleman.io.internal.hdf5;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongPredicate;

/** Reads the fixed and the extensible array, which list the chunks of a dataset by number. */
final class ChunkArrays {
    private final HdfStorage storage;
    private final int chunkBytes;
    private final boolean filtered;
    private final int entryBytes;

    /** Every block but the header starts with a signature, a version, a client and the header's address. */
    private final int prefix;

    private final Map<Long, ChunkIndex.Piece> pieces = new HashMap<>();

    private ChunkArrays(HdfStorage storage, ByteBuffer header, int chunkBytes) {
        this.storage = storage;
        this.chunkBytes = chunkBytes;
        filtered = HdfStorage.skip(header, 1).get() == 1;
        entryBytes = header.get();
        prefix = 6 + storage.getSizeOfOffsets();
    }

    static Map<Long, ChunkIndex.Piece> fixed(HdfStorage storage, long address, int chunkBytes) {
        ByteBuffer header =
                storage.block(address, "FAHD", 8L + storage.getSizeOfLengths() + storage.getSizeOfOffsets());
        ChunkArrays array = new ChunkArrays(storage, header, chunkBytes);
        long page = 1L << header.get();
        long count = HdfStorage.unsigned(header, storage.getSizeOfLengths());
        long block = storage.address(header);
        if (block == HdfStorage.NOWHERE) {
            return Map.of();
        }
        if (count <= page) {
            array.entries(array.body(block, "FADB", count * array.entryBytes), 0, count);
        } else {
            long bitmap = ((count + page - 1) / page + 7) / 8;
            ByteBuffer written = array.body(block, "FADB", bitmap).slice();
            array.pages(block + array.prefix + bitmap + 4, 0, count, page, at -> isSet(written, at));
        }
        return array.pieces;
    }

    /**
     * After a few entries in the index block, level u has 2^⌊u/2⌋ data blocks of 2^⌈u/2⌉ times the least size. The
     * index block points to those of the first levels, and to a secondary block for each further level.
     */
    static Map<Long, ChunkIndex.Piece> extensible(HdfStorage storage, long address, int chunkBytes) {
        int pointer = storage.getSizeOfOffsets();
        ByteBuffer header = storage.block(address, "EAHD", 12L + 6L * storage.getSizeOfLengths() + pointer);
        ChunkArrays array = new ChunkArrays(storage, header, chunkBytes);
        int bits = header.get();
        int own = header.get() & 255;
        int least = header.get() & 255;
        int leastPointers = header.get() & 255;
        Blocks blocks = array.new Blocks((bits + 7) / 8, 1L << header.get());
        long indexAddress = storage.address(HdfStorage.skip(header, 6 * storage.getSizeOfLengths()));
        if (indexAddress == HdfStorage.NOWHERE) {
            return Map.of();
        }
        int levels = 1 + bits - Integer.numberOfTrailingZeros(least);
        int direct = 2 * Integer.numberOfTrailingZeros(leastPointers);
        ByteBuffer index = array.body(
                indexAddress,
                "EAIB",
                (long) own * array.entryBytes + (2L * (leastPointers - 1) + levels - direct) * pointer);
        array.entries(index, 0, own);
        long first = own;
        for (int level = 0; level < levels; level++) {
            long count = 1L << (level / 2);
            long size = (long) least << ((level + 1) / 2);
            if (level < direct) {
                blocks.data(index, first, count, size, page -> true);
            } else {
                blocks.secondary(storage.address(index), first, count, size);
            }
            first += count * size;
        }
        return array.pieces;
    }

    /** The blocks of an extensible array. Each repeats the number of its first entry, in this many bytes. */
    private final class Blocks {
        private final int numberBytes;
        private final long page;

        Blocks(int numberBytes, long page) {
            this.numberBytes = numberBytes;
            this.page = page;
        }

        void secondary(long address, long first, long count, long size) {
            if (address != HdfStorage.NOWHERE) {
                int bitmap = Math.toIntExact(size > page ? count * ((size / page + 7) / 8) : 0);
                ByteBuffer block = body(address, "EASB", numberBytes + bitmap + count * storage.getSizeOfOffsets());
                ByteBuffer written = HdfStorage.skip(block, numberBytes).slice();
                data(HdfStorage.skip(block, bitmap), first, count, size, at -> isSet(written, at));
            }
        }

        void data(ByteBuffer addresses, long first, long count, long size, LongPredicate written) {
            for (long i = 0; i < count; i++) {
                long address = storage.address(addresses);
                long before = i * (size / page);
                if (address != HdfStorage.NOWHERE && size > page) {
                    pages(
                            address + prefix + numberBytes + 4,
                            first + i * size,
                            size,
                            page,
                            at -> written.test(before + at));
                } else if (address != HdfStorage.NOWHERE) {
                    entries(
                            HdfStorage.skip(body(address, "EADB", numberBytes + size * entryBytes), numberBytes),
                            first + i * size,
                            size);
                }
            }
        }
    }

    private ByteBuffer body(long address, String signature, long bytes) {
        return storage.block(address, signature, prefix + bytes).position(prefix);
    }

    private static boolean isSet(ByteBuffer bitmap, long bit) {
        return (bitmap.get((int) (bit / 8)) & (0x80 >> (bit % 8))) != 0;
    }

    /** A page that was never written has its place, but holds nothing valid. */
    private void pages(long address, long first, long count, long page, LongPredicate written) {
        for (long i = 0; i * page < count; i++) {
            long size = Math.min(page, count - i * page);
            if (written.test(i)) {
                entries(
                        storage.block(address + i * (page * entryBytes + 4), "", size * entryBytes),
                        first + i * page,
                        size);
            }
        }
    }

    private void entries(ByteBuffer block, long first, long count) {
        for (long number = first; number < first + count; number++) {
            long address = storage.address(block);
            long bytes =
                    filtered ? HdfStorage.unsigned(block, entryBytes - storage.getSizeOfOffsets() - 4) : chunkBytes;
            int skipped = filtered ? block.getInt() : 0;
            if (address != HdfStorage.NOWHERE) {
                pieces.put(number, new ChunkIndex.Piece(address, bytes, skipped));
            }
        }
    }
}
