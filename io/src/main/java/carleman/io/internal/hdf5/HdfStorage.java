package carleman.io.internal.hdf5;

import io.jhdf.Superblock;
import io.jhdf.SymbolTableEntry;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.exceptions.HdfException;
import io.jhdf.storage.HdfFileChannel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.OptionalLong;

/** An open HDF5 file. Addresses count from its superblock, and no read may promise more than the file holds. */
public final class HdfStorage extends HdfFileChannel {
    /** The address of something that was never written. */
    static final long NOWHERE = -1;

    private static final int LEAST_USER_BLOCK = 512;

    private final long base;
    private final long length;

    private HdfStorage(FileChannel channel, long base) throws IOException {
        super(channel, Superblock.readSuperblock(channel, base));
        this.base = base;
        length = channel.size() - base;
    }

    /** Returns where the superblock lies: at the start, or after a user block of 512 bytes times a power of two. */
    public static OptionalLong find(FileChannel channel) throws IOException {
        for (long at = 0; at < channel.size(); at = Math.max(LEAST_USER_BLOCK, 2 * at)) {
            ByteBuffer signature = ByteBuffer.allocate(6);
            channel.read(signature, at);
            if (new String(signature.array(), StandardCharsets.ISO_8859_1).equals("\u0089HDF\r\n")) {
                return OptionalLong.of(at);
            }
        }
        return OptionalLong.empty();
    }

    /** Opens a file that has a superblock. The caller closes the channel. */
    public static HdfStorage of(FileChannel channel) throws IOException {
        HdfStorage storage = new HdfStorage(channel, find(channel).orElseThrow());
        Superblock superblock = storage.getSuperblock();
        long promised = superblock.getEndOfFileAddress() - superblock.getBaseAddressByte();
        if (promised > storage.length) {
            throw new IOException("its header promises " + promised + " bytes, and it holds " + storage.length);
        }
        return storage;
    }

    public HdfObject root() {
        return object(
                getSuperblock() instanceof Superblock.SuperblockV0V1 old
                        ? new SymbolTableEntry(this, old.getRootGroupSymbolTableAddress() - base)
                                .getObjectHeaderAddress()
                        : ((Superblock.SuperblockV2V3) getSuperblock()).getRootGroupObjectHeaderAddress());
    }

    public HdfObject object(long address) {
        return new HdfObject(this, address, ObjectHeaders.read(this, address));
    }

    /** Returns the position in the file of this many bytes at an address. */
    long position(long address, double bytes) {
        if (address < 0 || bytes < 0 || bytes > length - address) {
            throw new HdfException("a part of it lies beyond its end");
        }
        return base + address;
    }

    @Override
    public ByteBuffer readBufferFromAddress(long address, int bytes) {
        return super.readBufferFromAddress(position(address, bytes) - getUserBlockSize(), bytes);
    }

    @Override
    public ByteBuffer map(long address, long bytes) {
        return readBufferFromAddress(address, Math.toIntExact(bytes));
    }

    /**
     * Reads this many bytes that start with a signature, which may be empty, and checks the checksum that follows them.
     */
    ByteBuffer block(long address, String signature, long bytes) {
        ByteBuffer block = map(address, bytes + 4);
        if (!StandardCharsets.ISO_8859_1
                        .decode(block.slice(0, signature.length()))
                        .toString()
                        .equals(signature)
                || ChecksumUtils.checksum(block.slice(0, (int) bytes)) != block.getInt((int) bytes)) {
            throw new HdfException("the block at byte " + (base + address) + " fails its checksum");
        }
        return block.limit((int) bytes).position(signature.length());
    }

    /** Reads an address, which may be {@link #NOWHERE}. */
    long address(ByteBuffer buffer) {
        long address = unsigned(buffer, getSizeOfOffsets());
        return address == -1L >>> (64 - 8 * getSizeOfOffsets()) ? NOWHERE : address;
    }

    /** Reads a little-endian number of up to eight bytes. */
    static long unsigned(ByteBuffer buffer, int bytes) {
        long value = 0;
        for (int i = 0; i < bytes; i++) {
            value |= (buffer.get() & 255L) << (8 * i);
        }
        return value;
    }

    static ByteBuffer skip(ByteBuffer buffer, int bytes) {
        return buffer.position(buffer.position() + bytes);
    }
}
