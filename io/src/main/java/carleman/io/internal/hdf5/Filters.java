package carleman.io.internal.hdf5;

import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.BitShuffleFilter;
import io.jhdf.filter.ByteShuffleFilter;
import io.jhdf.filter.Lz4Filter;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.InflaterInputStream;

/** The filters through which the chunks of a dataset were written, in their order. */
record Filters(List<FilterInfo> pipeline) {
    private static final int DEFLATE = 1;
    private static final int SHUFFLE = 2;
    private static final int FLETCHER = 3;
    private static final int SCALE_OFFSET = 6;
    private static final int LZF = 32000;
    private static final int LZ4 = 32004;
    private static final int BITSHUFFLE = 32008;
    private static final Set<Integer> KNOWN = Set.of(DEFLATE, SHUFFLE, FLETCHER, SCALE_OFFSET, LZF, LZ4, BITSHUFFLE);
    private static final Map<Integer, String> OTHERS = Map.of(
            4, "szip", 5, "N-bit", 307, "bzip2", 32001, "blosc", 32013, "ZFP", 32015, "Zstandard", 32026, "blosc2");

    /** A filter may add a header or a checksum of at most this many bytes. */
    private static final int SLACK = 64;

    /** Returns the name of a filter that cannot be undone, if there is one. */
    Optional<String> unsupported() {
        for (FilterInfo filter : pipeline) {
            int[] settings = filter.getData();
            if (filter.getId() == BITSHUFFLE
                    && settings.length > 4
                    && settings[4] == BitShuffleFilter.ZSTD_COMPRESSION) {
                return Optional.of("bitshuffle and Zstandard");
            }
            if (!KNOWN.contains(filter.getId())) {
                return Optional.of(OTHERS.getOrDefault(
                        filter.getId(), "filter " + filter.getId() + " (" + filter.getName() + ")"));
            }
        }
        return Optional.empty();
    }

    /**
     * Returns the elements of a chunk, which should take this many bytes.
     *
     * @param skipped a bit for each filter that was not applied to it
     */
    byte[] undo(byte[] stored, int skipped, int bytes) {
        byte[] data = stored;
        int room = bytes + bytes / SLACK + SLACK;
        for (int i = pipeline.size() - 1; i >= 0; i--) {
            if ((skipped >> i & 1) != 0) {
                continue;
            }
            int[] settings = pipeline.get(i).getData();
            data = switch (pipeline.get(i).getId()) {
                case DEFLATE -> inflated(data, room);
                case SHUFFLE -> new ByteShuffleFilter().decode(data, withElement(settings, 0, bytes));
                case FLETCHER -> withoutChecksum(data);
                case SCALE_OFFSET -> ScaleOffset.undo(data, settings, bytes);
                case LZF -> lzf(data, room);
                case LZ4 -> new Lz4Filter().decode(bounded(data, room), settings);
                default -> bitshuffled(data, withElement(Arrays.copyOf(settings, 5), 2, bytes), room);
            };
        }
        return data;
    }

    /** Returns a filter's settings, if the size of an element at an index fits the chunk. The library loops over it. */
    private static int[] withElement(int[] settings, int index, int bytes) {
        if (settings[index] < 1 || settings[index] > bytes) {
            throw new HdfException("the elements of a filter do not fit its chunks");
        }
        return settings;
    }

    private static byte[] bitshuffled(byte[] data, int[] settings, int room) {
        return new BitShuffleFilter()
                .decode(settings[4] == BitShuffleFilter.LZ4_COMPRESSION ? bounded(data, room) : data, settings);
    }

    /** LZ4 starts with the size of the chunk, which the library allocates. */
    private static byte[] bounded(byte[] data, int room) {
        if (ByteBuffer.wrap(data).getLong() > room) {
            throw new HdfException("a chunk promises more than it can hold");
        }
        return data;
    }

    private static byte[] inflated(byte[] data, int room) {
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(data))) {
            return in.readNBytes(room);
        } catch (IOException e) {
            throw new HdfException("a chunk cannot be inflated", e);
        }
    }

    /** Fletcher's two sums run over big-endian pairs of bytes, modulo 65535. */
    private static byte[] withoutChecksum(byte[] data) {
        int length = data.length - 4;
        long sum = 0;
        long sumOfSums = 0;
        for (int i = 0; i < length; i += 2) {
            sum = (sum + ((data[i] & 255) << 8 | (i + 1 < length ? data[i + 1] & 255 : 0))) % 65535;
            sumOfSums = (sumOfSums + sum) % 65535;
        }
        int stored = ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN).getInt(length);
        if ((stored & 65535) % 65535 != sum || (stored >>> 16) % 65535 != sumOfSums) {
            throw new HdfException("a chunk fails its checksum");
        }
        return Arrays.copyOf(data, length);
    }

    /** A control byte below 32 announces literal bytes. Any other gives the length and the distance of a repeat. */
    private static byte[] lzf(byte[] data, int room) {
        ByteBuffer in = ByteBuffer.wrap(data);
        ByteBuffer out = ByteBuffer.allocate(room);
        while (in.hasRemaining()) {
            int control = in.get() & 255;
            int length = control >> 5;
            if (length == 0) {
                out.put(data, in.position(), control + 1);
                HdfStorage.skip(in, control + 1);
                continue;
            }
            length += 2 + (length == 7 ? in.get() & 255 : 0);
            int distance = ((control & 31) << 8) + (in.get() & 255) + 1;
            for (int i = 0; i < length; i++) {
                out.put(out.get(out.position() - distance));
            }
        }
        return Arrays.copyOf(out.array(), out.position());
    }
}
