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
 * @param shape the extents in the order of the bytes, the last fastest
 * @param fortran whether NumPy shows those extents in reverse
 * @param start where the elements start
 */
record NpyHeader(ElementType type, int[] shape, boolean fortran, long start) {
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
                new ElementType(
                        type.group(2).charAt(0),
                        width,
                        type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN),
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

    FlatArray elements() {
        return new FlatArray(type, shape, start);
    }

    /** Returns the stored elements as NumPy shows them. */
    StoredArray shown(StoredArray stored) {
        return fortran ? stored.transposed() : stored;
    }
}
