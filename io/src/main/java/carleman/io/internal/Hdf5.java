package carleman.io.internal;

import carleman.numerics.internal.Tensors;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.WritableGroup;
import io.jhdf.object.datatype.FixedPoint;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** HDF5 files, and MATLAB's version 7.3, which is HDF5 with every array transposed. */
public final class Hdf5 {
    private static final int MOST_NODES = 1_000_000;
    private static final int LONGEST_NOTE = 200;

    private final Path path;
    private final boolean matlab;
    private final Map<String, StoredArray> arrays = new TreeMap<>();
    private final Map<String, String> notes = new TreeMap<>();

    private Hdf5(Path path, boolean matlab) {
        this.path = path;
        this.matlab = matlab;
    }

    static ArrayFile open(Path path, boolean matlab) {
        HdfFile file = new HdfFile(path);
        try {
            long promised = file.getHdfBackingStorage().getSuperblock().getEndOfFileAddress();
            if (promised > file.size()) {
                throw FileErrors.truncated(
                        path, "its header promises " + promised + " bytes, and it holds " + file.size());
            }
            Hdf5 contents = new Hdf5(path, matlab);
            contents.walk(file);
            return new ArrayFile(path, matlab ? "MATLAB 7.3" : "HDF5", contents.arrays, contents.notes, file::close);
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** Visits each group once. Links are not followed: they can loop, or lead into other files. */
    private void walk(HdfFile file) {
        Set<Long> seen = new HashSet<>();
        Deque<Node> waiting = new ArrayDeque<>(List.of(file));
        while (!waiting.isEmpty()) {
            if (seen.size() + arrays.size() > MOST_NODES) {
                throw FileErrors.refuse(path, "holds more than " + MOST_NODES + " groups and datasets");
            }
            Node node = waiting.pop();
            String name = node.getPath().replaceAll("^/|/$", "");
            if (node instanceof Group group && !name.startsWith("#") && seen.add(group.getAddress())) {
                group.getChildren().values().stream()
                        .filter(child -> !child.isLink())
                        .forEach(waiting::add);
            } else if (node instanceof Dataset dataset) {
                add(name, dataset);
            }
            if (!matlab && !name.contains("/")) {
                node.getAttributes().forEach((key, attribute) -> note(name + "@" + key, attribute));
            }
        }
    }

    private void note(String name, Attribute attribute) {
        try {
            if (attribute.getSize() == 1) {
                Object data = attribute.getData();
                String text = String.valueOf(data.getClass().isArray() ? Array.get(data, 0) : data);
                notes.put(name, text.substring(0, Math.min(LONGEST_NOTE, text.length())));
            }
        } catch (RuntimeException exotic) {
            notes.put(name, "(not readable)");
        }
    }

    private void add(String name, Dataset dataset) {
        Class<?> type;
        try {
            type = dataset.getJavaType();
        } catch (RuntimeException exotic) {
            return;
        }
        if (type.isPrimitive() || Number.class.isAssignableFrom(type)) {
            String kind =
                    (dataset.getDataType() instanceof FixedPoint whole ? (whole.isSigned() ? "int" : "uint") : "float")
                            + 8 * dataset.getDataType().getSize();
            StoredArray array = new StoredArray(
                    path, name, dataset.getDimensions(), kind, (offset, extent) -> read(dataset, offset, extent));
            arrays.put(name, matlab ? array.transposed() : array);
        }
    }

    private NdArray read(Dataset dataset, int[] offset, int[] extent) {
        if (dataset.isEmpty()) {
            throw FileErrors.truncated(path, dataset.getPath() + " promises values, but none were written");
        }
        Object data;
        if (Arrays.equals(extent, dataset.getDimensions())) {
            data = dataset.isScalar() ? dataset.getData() : dataset.getDataFlat();
        } else if (dataset.getSizeInBytes() < 1 << 16) {
            // A dataset this small may be stored in the compact layout, which cannot be sliced.
            return read(dataset, new int[extent.length], dataset.getDimensions())
                    .slice(offset, extent);
        } else {
            data = dataset.getData(Arrays.stream(offset).asLongStream().toArray(), extent);
        }
        double[] values = new double[Tensors.size(extent)];
        flatten(data, values, 0);
        return new NdArray(extent, values);
    }

    private static int flatten(Object data, double[] values, int start) {
        int at = start;
        if (data instanceof Number number) {
            values[at++] = number.doubleValue();
        } else if (data instanceof Object[] rows) {
            for (Object row : rows) {
                at = flatten(row, values, at);
            }
        } else if (data instanceof double[] row) {
            System.arraycopy(row, 0, values, at, row.length);
            at += row.length;
        } else {
            for (int i = 0, length = Array.getLength(data); i < length; i++) {
                values[at++] = Array.getDouble(data, i);
            }
        }
        return at;
    }

    /** Writes datasets by path. A value is an {@link NdArray}, a number, a string or an array of primitives. */
    public static void write(Path path, Map<String, ?> datasets) {
        try (WritableHdfFile file = HdfFile.write(path)) {
            Map<String, WritableGroup> groups = new HashMap<>();
            datasets.forEach((name, value) -> {
                List<String> parts = List.of(name.split("/", -1));
                WritableGroup group = file;
                for (int depth = 1; depth < parts.size(); depth++) {
                    WritableGroup parent = group;
                    String child = parts.get(depth - 1);
                    group = groups.computeIfAbsent(
                            String.join("/", parts.subList(0, depth)), key -> parent.putGroup(child));
                }
                group.putDataset(parts.get(parts.size() - 1), value instanceof NdArray array ? nested(array) : value);
            });
        }
    }

    private static Object nested(NdArray array) {
        if (array.rank() == 1) {
            return array.values();
        }
        int[] rest = Arrays.copyOfRange(array.shape(), 1, array.rank());
        Object[] rows = Arrays.stream(array.rows())
                .map(row -> nested(new NdArray(rest, row)))
                .toArray();
        Object typed = Array.newInstance(rows[0].getClass(), rows.length);
        System.arraycopy(rows, 0, typed, 0, rows.length);
        return typed;
    }
}
