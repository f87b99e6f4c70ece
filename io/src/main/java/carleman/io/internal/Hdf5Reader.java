package carleman.io.internal;

import carleman.io.internal.hdf5.HdfDataset;
import carleman.io.internal.hdf5.HdfObject;
import carleman.io.internal.hdf5.HdfStorage;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.Reference;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lists the arrays of an HDF5 file, or of MATLAB's version 7.3, which is HDF5 with every array transposed, and with
 * references for the elements of cells and of arrays of structures. An object with several hard links is listed under
 * each of its names. Symbolic links are not followed, because they can lead into other files.
 */
final class Hdf5Reader {
    /** The bits of the exponent of each standard floating-point type, by its bytes. */
    private static final Map<Integer, Integer> EXPONENTS = Map.of(2, 5, 4, 8, 8, 11, 16, 15);

    /**
     * Nested groups with two names each have exponentially many paths. Beyond this many further names, the objects are
     * listed only under their first.
     */
    private static final int MOST_REPEATS = 10_000;

    /** An object under one of its names, with the group or the cell that it was found in. */
    private record Visit(
            String name, long address, @Nullable Visit parent) {
        boolean isInside(long container) {
            return Stream.iterate(parent, Objects::nonNull, Visit::parent).anyMatch(each -> each.address == container);
        }
    }

    private final ArrayFile file;
    private final HdfStorage storage;
    private final boolean matlab;
    private final Map<Long, String> firstNames = new HashMap<>();
    private final Deque<Visit> waiting = new ArrayDeque<>();
    private int repeats;

    private Hdf5Reader(ArrayFile file, HdfStorage storage, boolean matlab) {
        this.file = file;
        this.storage = storage;
        this.matlab = matlab;
    }

    static void read(ArrayFile file, boolean matlab) throws IOException {
        Hdf5Reader reader = new Hdf5Reader(file, HdfStorage.of(file.keep(FileChannel.open(file.path()))), matlab);
        HdfObject root = reader.storage.root();
        reader.visit(new Visit("", root.address(), null), root);
        while (!reader.waiting.isEmpty()) {
            Visit next = reader.waiting.pop();
            file.attempt(next.name, () -> reader.visit(next, reader.storage.object(next.address)));
        }
    }

    private void visit(Visit visit, HdfObject object) {
        String name = visit.name;
        String first = firstNames.putIfAbsent(visit.address, name);
        Map<String, String> attributes = matlab || !name.contains("/") ? object.attributes() : Map.of();
        if (!matlab) {
            attributes.forEach((key, text) -> file.note(name + "@" + key, text));
        }
        Optional<HdfDataset> dataset = object.dataset();
        if (matlab && attributes.containsKey("MATLAB_sparse")) {
            file.decline(name, MatlabNames.SPARSE);
        } else if (matlab && dataset.isPresent() && attributes.containsKey("MATLAB_object_decode")) {
            file.decline(name, MatlabNames.OBJECT);
        } else if (matlab && attributes.containsKey("MATLAB_empty")) {
            file.decline(name, "is empty");
        } else if (first != null && (visit.isInside(visit.address) || ++repeats > MOST_REPEATS)) {
            file.decline(name, "is another name of /" + first + ". Name that instead");
        } else if (dataset.isEmpty()) {
            object.links().forEach(link -> member(visit, link));
        } else if (!matlab || !(dataset.get().type() instanceof Reference)) {
            add(name, dataset.get(), "char".equals(attributes.get("MATLAB_class")));
            if (first != null) {
                file.markRepeated(name);
            }
        } else if (StoredArray.count(dataset.get().shape()) > MatlabNames.MOST_ELEMENTS) {
            file.decline(name, MatlabNames.VAST);
        } else {
            elements(visit, dataset.get(), attributes.containsKey("MATLAB_class"));
        }
    }

    private void member(Visit group, HdfObject.Link link) {
        String name = group.name.isEmpty() ? link.name() : group.name + "/" + link.name();
        if (!link.target().isEmpty()) {
            file.decline(name, "is a link to " + link.target() + ", and links are not followed. Name that instead");
        } else if (!name.startsWith("#")) {
            waiting.add(new Visit(name, link.address(), group));
        }
    }

    /** References that do not form a cell are one field of an array of structures. */
    private void elements(Visit container, HdfDataset dataset, boolean isCell) {
        String name = container.name;
        ElementType type = new ElementType('u', dataset.type().getSize(), ByteOrder.LITTLE_ENDIAN);
        double[] addresses = array(name, dataset, type).read().values();
        int slash = isCell ? name.length() : name.lastIndexOf('/');
        IntFunction<String> element =
                file.names().elements(name.substring(0, slash), isCell, NdArray.reversed(dataset.shape()));
        for (int i = 0; i < addresses.length; i++) {
            String each = element.apply(i) + name.substring(slash);
            long address = (long) addresses[i];
            file.attempt(each, () -> waiting.add(new Visit(each, address, container)));
        }
    }

    private void add(String name, HdfDataset dataset, boolean isText) {
        Optional<ElementType> type = type(dataset.type());
        if (type.isEmpty()) {
            other(name, dataset);
            return;
        }
        StoredArray array = array(name, dataset, type.get());
        if (isText) {
            MatlabNames.note(file, array);
            return;
        }
        file.add(matlab ? array.transposed() : array);
        dataset.obstacle().ifPresent(obstacle -> file.decline(name, obstacle));
    }

    private void other(String name, HdfDataset dataset) {
        if (dataset.type() instanceof CompoundDataType) {
            file.decline(
                    name,
                    "is complex, or a table of records. Save its real part, or one field, as an array of its own");
        } else if (dataset.type().getJavaType() != String.class) {
            file.decline(name, "has a type that is not supported. Save it as standard integers or floats");
        } else if (name.indexOf('/') == name.lastIndexOf('/') || name.contains("/general/")) {
            dataset.text().ifPresent(text -> file.note(name, text));
        }
    }

    private static Optional<ElementType> type(DataType type) {
        int width = type.getSize();
        if (type instanceof EnumDataType flags && flags.getEnumMapping().size() == 2 && width == 1) {
            return Optional.of(new ElementType('b', 1, ByteOrder.LITTLE_ENDIAN));
        }
        if (type instanceof FixedPoint whole
                && Set.of(1, 2, 4, 8).contains(width)
                && (whole.getBitPrecision() == 8 * width || (whole.getBitOffset() == 0 && !whole.isSigned()))) {
            return Optional.of(new ElementType(whole.isSigned() ? 'i' : 'u', width, whole.getByteOrder()));
        }
        return type instanceof FloatingPoint real
                        && EXPONENTS.getOrDefault(width, 0) == real.getExponentSize()
                        && real.getBitPrecision() <= 80
                ? Optional.of(new ElementType('f', width, real.getByteOrder()))
                : Optional.empty();
    }

    private StoredArray array(String name, HdfDataset dataset, ElementType type) {
        return new StoredArray(file.path(), name, dataset.shape(), type.name(), (offset, extent) -> {
            dataset.obstacle().ifPresent(obstacle -> {
                throw FileErrors.refuse(file.path(), name, obstacle);
            });
            OptionalLong position = dataset.position();
            if (position.isPresent()) {
                return new FlatArray(type, dataset.shape(), position.getAsLong())
                        .read(storage.getFileChannel(), offset, extent);
            }
            return dataset.compact()
                    .map(elements -> type.decode(elements, dataset.shape()).slice(offset, extent))
                    .orElseGet(() -> chunked(name, dataset, type, offset, extent));
        });
    }

    private NdArray chunked(String name, HdfDataset dataset, ElementType type, int[] offset, int[] extent) {
        if (dataset.chunks().isEmpty() && dataset.fill().isEmpty()) {
            throw FileErrors.refuse(
                    file.path(), name, "promises values, but none were written. Check that the acquisition ran");
        }
        double[] values = new double[Tensors.size(extent)];
        dataset.fill().ifPresent(fill -> Arrays.fill(values, type.decode(fill).values()[0]));
        dataset.chunks().ifPresent(chunks -> {
            Memory.require(
                    "One chunk of " + StoredArray.label(file.path(), name),
                    6,
                    chunks.bytes() / 8,
                    "Check that the file is not damaged. Store the data in smaller chunks");
            chunks.read(offset, extent, (run, at, count) -> type.decode(run, values, at, count));
        });
        return new NdArray(extent, values);
    }
}
