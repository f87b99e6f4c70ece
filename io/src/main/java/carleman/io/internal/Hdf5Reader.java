package carleman.io.internal;

import carleman.io.internal.hdf5.HdfDataset;
import carleman.io.internal.hdf5.HdfObject;
import carleman.io.internal.hdf5.HdfStorage;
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
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntFunction;

/**
 * Lists the arrays of an HDF5 file, or of MATLAB's version 7.3, which is HDF5 with every array transposed, and with
 * references for the elements of cells and of arrays of structures. Each group is visited once. Links are not followed:
 * they can loop, or lead into other files.
 */
final class Hdf5Reader {
    /** The bits of the exponent of each standard floating-point type, by its bytes. */
    private static final Map<Integer, Integer> EXPONENTS = Map.of(2, 5, 4, 8, 8, 11, 16, 15);

    private record Visit(String name, long address) {}

    private final ArrayFile file;
    private final HdfStorage storage;
    private final boolean matlab;
    private final Set<Long> seen = new HashSet<>();
    private final Deque<Visit> waiting = new ArrayDeque<>();

    private Hdf5Reader(ArrayFile file, HdfStorage storage, boolean matlab) {
        this.file = file;
        this.storage = storage;
        this.matlab = matlab;
    }

    static void read(ArrayFile file, boolean matlab) throws IOException {
        Hdf5Reader reader = new Hdf5Reader(file, HdfStorage.of(file.keep(FileChannel.open(file.path()))), matlab);
        reader.visit("", reader.storage.root());
        while (!reader.waiting.isEmpty()) {
            Visit next = reader.waiting.pop();
            file.attempt(next.name, () -> reader.visit(next.name, reader.storage.object(next.address)));
        }
    }

    private void visit(String name, HdfObject object) {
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
        } else if (dataset.isEmpty()) {
            members(name, object);
        } else if (!matlab || !(dataset.get().type() instanceof Reference)) {
            add(name, dataset.get(), "char".equals(attributes.get("MATLAB_class")));
        } else if (StoredArray.count(dataset.get().shape()) > MatlabNames.MOST_ELEMENTS) {
            file.decline(name, MatlabNames.VAST);
        } else if (seen.add(object.address())) {
            elements(name, dataset.get(), attributes.containsKey("MATLAB_class"));
        }
    }

    private void members(String name, HdfObject group) {
        for (HdfObject.Link link : seen.add(group.address()) ? group.links() : List.<HdfObject.Link>of()) {
            String member = name.isEmpty() ? link.name() : name + "/" + link.name();
            if (!link.target().isEmpty()) {
                file.decline(
                        member, "is a link to " + link.target() + ", and links are not followed. Name that instead");
            } else if (!member.startsWith("#")) {
                waiting.add(new Visit(member, link.address()));
            }
        }
    }

    /** References that do not form a cell are one field of an array of structures. */
    private void elements(String name, HdfDataset dataset, boolean isCell) {
        ElementType type = new ElementType('u', dataset.type().getSize(), ByteOrder.LITTLE_ENDIAN);
        double[] addresses = array(name, dataset, type).read().values();
        int slash = isCell ? name.length() : name.lastIndexOf('/');
        IntFunction<String> element =
                file.names().elements(name.substring(0, slash), isCell, NdArray.reversed(dataset.shape()));
        for (int i = 0; i < addresses.length; i++) {
            String each = element.apply(i) + name.substring(slash);
            long address = (long) addresses[i];
            file.attempt(each, () -> waiting.add(new Visit(each, address)));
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
        } else if (name.indexOf('/') == name.lastIndexOf('/')) {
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
        dataset.chunks()
                .ifPresent(
                        chunks -> chunks.read(offset, extent, (run, at, count) -> type.decode(run, values, at, count)));
        return new NdArray(extent, values);
    }
}
