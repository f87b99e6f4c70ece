package carleman.io.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The header of a NumPy .npy file, versions 1 to 3.
 *
 * @param kind f, i, u or b
 * @param width the bytes of one element
 * @param shape the extents in the order of the bytes, the last fastest
 * @param fortran whether NumPy shows those extents in reverse
 * @param start where the elements start
 */
record NpyHeader(ByteOrder order, char kind, int width, int[] shape, boolean fortran, long start) {
    private static final int LONGEST = 1 << 16;
    private static final Pattern TYPE =
            Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=]?)(f[248]|f16|[iu][1248]|b1)['\"]");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\s,L]{0,400})\\)");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");

    /** Reads a header, and checks it against the size of what follows. It is empty for a type that is not real. */
    static Optional<NpyHeader> read(Path file, InputStream in, long size) throws IOException {
        ByteBuffer lead = ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(10), 12)).order(ByteOrder.LITTLE_ENDIAN);
        int version = lead.get(6);
        if (version > 1) {
            lead.put(10, in.readNBytes(2));
        }
        int length = lead.getInt(8);
        long start = (version > 1 ? 12L : 10L) + length;
        if (version < 1 || version > 3 || length < 0 || length > LONGEST || start > size) {
            throw FileErrors.truncated(file, "its header is not valid");
        }
        String text = new String(in.readNBytes(length), StandardCharsets.ISO_8859_1);
        Matcher type = TYPE.matcher(text);
        Matcher extents = SHAPE.matcher(text);
        Matcher order = ORDER.matcher(text);
        if (!extents.find() || !order.find()) {
            throw FileErrors.truncated(file, "its header is not valid");
        }
        if (!type.find()) {
            return Optional.empty();
        }
        double[] claimed = Pattern.compile("\\d+")
                .matcher(extents.group(1))
                .results()
                .mapToDouble(m -> Double.parseDouble(m.group()))
                .toArray();
        int width = Integer.parseInt(type.group(2).substring(1));
        double promised = Arrays.stream(claimed).reduce(width, (a, b) -> a * b);
        if (!(promised <= size - start)) {
            throw FileErrors.truncated(
                    file,
                    String.format(
                            Locale.ROOT, "its header promises %.0f bytes, and it holds %d", promised, size - start));
        }
        if (Arrays.stream(claimed).anyMatch(extent -> extent > Integer.MAX_VALUE)) {
            throw FileErrors.refuse(file, "has an axis of more than 2^31 elements");
        }
        int[] shape = Arrays.stream(claimed).mapToInt(extent -> (int) extent).toArray();
        boolean fortran = order.group(1).equals("True");
        return Optional.of(new NpyHeader(
                type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
                type.group(2).charAt(0),
                width,
                fortran ? NdArray.reversed(shape) : shape,
                fortran,
                start));
    }

    /** Returns the header of a little-endian float64 array. */
    static byte[] forDoubles(int[] shape) {
        String text = "{'descr': '<f8', 'fortran_order': False, 'shape': " + NdArray.describe(shape) + ", }";
        String padded = text + " ".repeat(63 - (10 + text.length()) % 64) + "\n";
        return ("\u0093NUMPY\u0001\0" + (char) (padded.length() & 255) + (char) (padded.length() >> 8) + padded)
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    String type() {
        return kind == 'b' ? "bool" : (kind == 'f' ? "float" : kind == 'i' ? "int" : "uint") + 8 * width;
    }

    /** Converts the elements in a buffer. */
    void decode(ByteBuffer buffer, double[] values, int at, int count) {
        buffer.order(order);
        if (kind == 'f' && width == 8) {
            buffer.asDoubleBuffer().get(values, at, count);
        } else if (kind == 'f' && width == 4) {
            float[] floats = new float[count];
            buffer.asFloatBuffer().get(floats);
            for (int i = 0; i < count; i++) {
                values[at + i] = floats[i];
            }
        } else {
            for (int i = 0; i < count; i++) {
                values[at + i] =
                        kind != 'f' ? integer(buffer) : width == 2 ? half(buffer.getShort()) : extended(buffer);
            }
        }
    }

    private double integer(ByteBuffer buffer) {
        long value = width == 1
                ? buffer.get()
                : width == 2 ? buffer.getShort() : width == 4 ? buffer.getInt() : buffer.getLong();
        return value < 0 && kind != 'i' ? value + Math.scalb(1.0, 8 * width) : value;
    }

    private static double half(short bits) {
        int exponent = bits >> 10 & 31;
        int fraction = bits & 1023;
        double size = exponent == 31
                ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
                : Math.scalb((double) fraction + (exponent == 0 ? 0 : 1024), Math.max(1, exponent) - 25);
        return bits < 0 ? -size : size;
    }

    /** Decodes the 80-bit long double of x86. Other processors store another format under the same name. */
    private double extended(ByteBuffer buffer) {
        long first = buffer.getLong();
        long second = buffer.getLong();
        long significand = order.equals(ByteOrder.LITTLE_ENDIAN) ? first : second;
        short top = (short) (order.equals(ByteOrder.LITTLE_ENDIAN) ? second : first);
        int exponent = top & 0x7FFF;
        if (exponent == 0x7FFF || (exponent != 0 && significand >= 0)) {
            return Double.NaN;
        }
        return Math.scalb((double) (significand >>> 1), exponent - 16383 - 62) * (top < 0 ? -1 : 1);
    }
}
