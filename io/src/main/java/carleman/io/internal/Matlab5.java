package carleman.io.internal;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;

/**
 * Lists the arrays of a MATLAB file of versions 5 to 7. Such a file is a sequence of variables, each of which may be
 * compressed, and which are trees of tagged elements. Large arrays are skipped, and read when they are asked for.
 */
final class Matlab5 {
    private static final int HEADER = 128;
    static final int MATRIX = 14;
    private static final int COMPRESSED = 15;

    /** The types of elements, by their number. The last three are Unicode. */
    private static final List<String> TYPES = List.of(
            "", "int8", "uint8", "int16", "uint16", "int32", "uint32", "float32", "", "float64", "", "", "int64",
            "uint64", "", "", "uint8", "uint16", "uint32");

    /** The classes of arrays. Those from 6 to 15 are numeric, and the rest objects. */
    private static final int CELL = 1;

    private static final int STRUCT = 2;
    private static final int OLD_OBJECT = 3;
    private static final int CHAR = 4;
    private static final int SPARSE = 5;
    private static final int LAST_NUMERIC = 15;
    private static final int OPAQUE = 17;

    private static final int IS_COMPLEX = 1 << 11;
    private static final int IS_LOGICAL = 1 << 9;
    private static final int DEEPEST = 64;

    /** An array of at most this many bytes is kept in memory, and names may take this many. */
    private static final int SMALL = 256;

    private static final int LONGEST_NAMES = 1 << 22;

    /** The tag of an element. One of up to four bytes shares its eight with the tag. */
    private record Tag(int type, long bytes, long end) {}

    private final ArrayFile file;
    private final ByteOrder order;
    private final InputStream in;
    private final BiFunction<String, FlatArray, StoredArray> lazily;
    private long position;

    private Matlab5(
            ArrayFile file,
            ByteOrder order,
            InputStream in,
            long position,
            BiFunction<String, FlatArray, StoredArray> lazily) {
        this.file = file;
        this.order = order;
        this.in = new BufferedInputStream(in);
        this.position = position;
        this.lazily = lazily;
    }

    static void read(ArrayFile file) throws IOException {
        Path path = file.path();
        DecompressedParts unpacked = file.keep(new DecompressedParts(path));
        long size = Files.size(path);
        ByteOrder order =
                FileBytes.bytesAt(path, HEADER - 2, 1)[0] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        for (long next = HEADER; next < size; ) {
            long at = next;
            ByteBuffer tag = ByteBuffer.wrap(Arrays.copyOf(FileBytes.bytesAt(path, at, 8), 8))
                    .order(order);
            long length = Integer.toUnsignedLong(tag.getInt(4));
            if (length > size - at - 8) {
                throw FileErrors.truncated(
                        path, "a variable promises " + (8 + length) + " bytes, and " + (size - at) + " follow");
            }
            next += 8 + length;
            boolean packed = tag.getInt(0) == COMPRESSED;
            DecompressedParts.Source source = packed
                    ? () -> new InflaterInputStream(new BufferedInputStream(FileBytes.streamAt(path, at + 8)))
                    : () -> FileBytes.streamAt(path, at);
            long end = packed ? length * DecompressedParts.LARGEST_RATIO : next;
            file.attempt("variable at byte " + at, () -> {
                try (InputStream in = source.open()) {
                    new Matlab5(
                                    file,
                                    order,
                                    in,
                                    packed ? 0 : at,
                                    (name, array) ->
                                            packed ? unpacked.array(name, array, source, end) : array.in(path, name))
                            .variable(end, packed);
                }
            });
        }
    }

    /** What precedes the content of an array. */
    private record Head(int flags, int[] shape, String name) {
        int kind() {
            return flags & 255;
        }
    }

    private void variable(long limit, boolean packed) throws IOException {
        Tag tag = tag(limit);
        if (tag.bytes == 0) {
            return;
        }
        Head head = head(tag);
        // The variable without a name holds the internal data of objects.
        if (!head.name.isEmpty()) {
            file.attempt(head.name, () -> {
                content(head.name, head, tag.end, 0);
                // The checksum comes last. That of a large array is checked when it is read.
                if (packed && (tag.bytes <= 2 * SMALL || head.kind() <= OLD_OBJECT)) {
                    in.transferTo(OutputStream.nullOutputStream());
                }
            });
        }
    }

    private Head head(Tag array) throws IOException {
        if (array.type != MATRIX) {
            throw new IOException("a variable is no array");
        }
        int flags = small(array.end).getInt();
        int[] shape = new int[0];
        if ((flags & 255) != OPAQUE) {
            ByteBuffer extents = small(array.end);
            shape = new int[extents.remaining() / 4];
            extents.asIntBuffer().get(shape);
        }
        if (Arrays.stream(shape).anyMatch(extent -> extent < 0)) {
            throw new IOException("an array has a negative extent");
        }
        return new Head(
                flags, shape, StandardCharsets.UTF_8.decode(small(array.end)).toString());
    }

    private void content(String name, Head head, long end, int depth) throws IOException {
        if (head.kind() > LAST_NUMERIC) {
            file.decline(name, MatlabNames.OBJECT);
        } else if (head.kind() == SPARSE) {
            file.decline(name, MatlabNames.SPARSE);
        } else if ((head.flags & IS_COMPLEX) != 0) {
            file.decline(name, MatlabNames.COMPLEX);
        } else if (head.kind() >= CHAR) {
            numbers(name, head, end);
        } else if (StoredArray.count(head.shape) > MatlabNames.MOST_ELEMENTS) {
            file.decline(name, MatlabNames.VAST);
        } else if (depth >= DEEPEST) {
            file.decline(name, "is nested more than " + DEEPEST + " deep. Save it as a variable of its own");
        } else {
            List<String> fields = head.kind() == CELL ? List.of("") : fields(head.kind() != STRUCT, end);
            IntFunction<String> element = file.names().elements(name, head.kind() == CELL, head.shape);
            for (int i = 0; !fields.isEmpty() && i < StoredArray.count(head.shape); i++) {
                for (String field : fields) {
                    member(element.apply(i) + field, end, depth + 1);
                }
            }
        }
    }

    /** Returns the fields of a structure, each after a slash. */
    private List<String> fields(boolean hasClass, long end) throws IOException {
        if (hasClass) {
            small(end);
        }
        int length = small(end).getInt();
        String all = StandardCharsets.ISO_8859_1.decode(small(end)).toString();
        return IntStream.range(0, all.isEmpty() ? 0 : all.length() / length)
                .mapToObj(i -> "/" + all.substring(i * length, (i + 1) * length).replaceAll("(?s)\0.*", ""))
                .toList();
    }

    private void member(String name, long limit, int depth) throws IOException {
        Tag tag = tag(limit);
        file.attempt(name, () -> {
            if (tag.bytes > 0) {
                content(name, head(tag), tag.end, depth);
            }
        });
        skipTo(tag.end);
    }

    /** MATLAB stores numbers in the narrowest type that holds them, whatever their class. */
    private void numbers(String name, Head head, long end) throws IOException {
        Tag tag = tag(end);
        ElementType type = ElementType.named(TYPES.get(tag.type), order);
        // Octave gives a sparse logical matrix the class of a full one, and then its indices.
        if ((head.flags & IS_LOGICAL) != 0 && type.name().equals("int32")) {
            file.decline(name, MatlabNames.SPARSE);
            return;
        }
        int[] shape = head.kind() == CHAR ? new int[] {(int) (tag.bytes / type.width())} : NdArray.reversed(head.shape);
        if (StoredArray.count(shape) * type.width() != (double) tag.bytes) {
            throw new IOException("an array does not hold as many elements as it promises");
        }
        StoredArray array = tag.bytes > SMALL
                ? lazily.apply(name, new FlatArray(type, shape, position))
                : StoredArray.inMemory(file.path(), name, type.name(), type.decode(bytes((int) tag.bytes), shape));
        if (head.kind() != CHAR) {
            file.add(array.transposed());
        } else if (tag.bytes <= SMALL) {
            MatlabNames.note(file, array);
        }
    }

    private Tag tag(long limit) throws IOException {
        int first = bytes(4).getInt();
        boolean isShort = first >>> 16 != 0;
        long bytes = isShort ? first >>> 16 : Integer.toUnsignedLong(bytes(4).getInt());
        if (bytes > (isShort ? 4 : limit - position)) {
            throw new IOException("a variable promises more than it holds");
        }
        return new Tag(first & 65535, bytes, position + (isShort ? 4 : (bytes + 7) / 8 * 8));
    }

    /** Reads an element that describes an array. */
    private ByteBuffer small(long limit) throws IOException {
        Tag tag = tag(limit);
        if (tag.bytes > LONGEST_NAMES) {
            throw new IOException("the description of an array is too long");
        }
        ByteBuffer bytes = bytes((int) tag.bytes);
        skipTo(tag.end);
        return bytes;
    }

    private ByteBuffer bytes(int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        position += bytes.length;
        if (bytes.length < count) {
            throw new EOFException("it ends inside a variable");
        }
        return ByteBuffer.wrap(bytes).order(order);
    }

    private void skipTo(long end) throws IOException {
        in.skipNBytes(end - position);
        position = end;
    }
}
