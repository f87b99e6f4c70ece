package carleman.io.internal.hdf5;

import io.jhdf.exceptions.HdfException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * HDF5's scale-offset filter. A chunk holds its least value, and each element's excess over that in as few bits as they
 * need. Floating-point values were first multiplied by a power of ten.
 */
final class ScaleOffset {
    /** The places of the filter's settings. */
    private static final int FACTOR = 1;

    private static final int IS_FLOAT = 3;
    private static final int WIDTH = 4;
    private static final int IS_BIG_ENDIAN = 6;
    private static final int HAS_FILL = 7;
    private static final int FILL = 8;

    private static final int HEADER = 21;

    private ScaleOffset() {}

    static byte[] undo(byte[] data, int[] settings, int bytes) {
        int width = settings[WIDTH];
        boolean floating = settings[IS_FLOAT] == 1;
        if (!floating && settings[FACTOR] == 8 * width) {
            return data;
        }
        ByteBuffer in = ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN);
        int bits = in.getInt(0);
        long least = in.getLong(5);
        if (width < 1 || width > 8 || bits < 0 || bits > 8 * width) {
            throw new HdfException("a chunk has no valid scale and offset");
        }
        long fill = Integer.toUnsignedLong(settings[FILL]) | (long) settings[FILL + 1] << 32;
        double scale = Math.pow(10, settings[FACTOR]);
        byte[] plain = new byte[bytes];
        in.position(HEADER);
        for (int i = 0; i < bytes / width; i++) {
            long element;
            if (bits == 8 * width) {
                element = HdfStorage.unsigned(in, width);
            } else {
                long excess = packed(data, 8L * HEADER + (long) i * bits, bits);
                element = settings[HAS_FILL] == 1 && excess == (1L << bits) - 1
                        ? fill
                        : floating ? floatBits(excess, scale, least, width) : least + excess;
            }
            for (int b = 0; b < width; b++) {
                plain[i * width + (settings[IS_BIG_ENDIAN] == 1 ? width - 1 - b : b)] = (byte) (element >> (8 * b));
            }
        }
        return plain;
    }

    private static long floatBits(long excess, double scale, long least, int width) {
        return width == 4
                ? Float.floatToRawIntBits((float) excess / (float) scale + Float.intBitsToFloat((int) least))
                : Double.doubleToRawLongBits(excess / scale + Double.longBitsToDouble(least));
    }

    /** Reads this many bits, the most significant first. */
    private static long packed(byte[] data, long first, int bits) {
        long value = 0;
        for (long bit = first; bit < first + bits; bit++) {
            value = value << 1 | (data[(int) (bit >> 3)] >> (7 - (bit & 7)) & 1);
        }
        return value;
    }
}
