package carleman.io.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * MATLAB files of version 4, which oscilloscopes still write: a row of matrices, each after five integers and its name.
 */
final class Matlab4 {
    private static final int HEADER = 20;
    private static final int LONGEST_NAME = 256;
    private static final List<String> TYPES = List.of("float64", "float32", "int32", "int16", "uint16", "uint8");

    /**
     * The first integer has a decimal digit each for the byte order, nothing, the type, and numbers, text or sparse.
     */
    private record Head(String name, int kind, boolean isComplex, FlatArray elements) {
        static Optional<Head> of(byte[] bytes, long position) {
            ByteBuffer in = ByteBuffer.wrap(Arrays.copyOf(bytes, HEADER + LONGEST_NAME));
            boolean big = in.getInt(0) / 1000 == 1;
            in.order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            int code = in.getInt(0) - (big ? 1000 : 0);
            int[] shape = {in.getInt(8), in.getInt(4)};
            int length = in.getInt(16);
            if (code < 0
                    || code / 10 >= TYPES.size()
                    || code % 10 > 2
                    || shape[0] < 0
                    || shape[1] < 0
                    || in.getInt(12) >>> 1 != 0
                    || length < 2
                    || length > LONGEST_NAME) {
                return Optional.empty();
            }
            String name = new String(in.array(), HEADER, length, StandardCharsets.ISO_8859_1);
            return name.matches("\\p{Alpha}\\p{Print}*\0+")
                    ? Optional.of(new Head(
                            name.replace("\0", ""),
                            code % 10,
                            in.getInt(12) == 1,
                            new FlatArray(
                                    ElementType.named(TYPES.get(code / 10), in.order()),
                                    shape,
                                    position + HEADER + length)))
                    : Optional.empty();
        }
    }

    private Matlab4() {}

    static boolean isOne(byte[] start) {
        return Head.of(start, 0).isPresent();
    }

    static void read(ArrayFile file) throws IOException {
        Path path = file.path();
        long size = Files.size(path);
        for (long at = 0; at < size; ) {
            Head head = Head.of(FileBytes.bytesAt(path, at, HEADER + LONGEST_NAME), at)
                    .orElseThrow(() -> new IOException("a variable has no valid header"));
            FlatArray elements = head.elements;
            double end = head.isComplex ? 2 * elements.end() - elements.start() : elements.end();
            if (end > size) {
                throw new IOException(head.name + " promises more than the file holds");
            }
            file.attempt(head.name, () -> {
                if (head.isComplex || head.kind == 2) {
                    file.decline(head.name, head.isComplex ? MatlabNames.COMPLEX : MatlabNames.SPARSE);
                } else if (head.kind == 1) {
                    MatlabNames.note(file, elements.in(path, head.name));
                } else {
                    file.add(elements.in(path, head.name).transposed());
                }
            });
            at = (long) end;
        }
    }
}
