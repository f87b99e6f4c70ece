package carleman.io.internal;

import carleman.io.internal.hdf5.LargeDataset;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes HDF5 files. */
public final class Hdf5 {
    /** The value that makes an empty group. */
    public static final Object GROUP = new Object();

    private Hdf5() {}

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
                String last = parts.get(parts.size() - 1);
                if (value.equals(GROUP)) {
                    group.putGroup(last);
                } else {
                    group.putDataset(last, value instanceof NdArray array ? nested(array) : value);
                }
            });
        }
    }

    /** Writes arrays at the root of a file. The large ones are copied from their files in pieces. */
    public static void write(Path path, Map<String, StoredArray> large, Map<String, NdArray> small) throws IOException {
        Map<String, NdArray> datasets = new LinkedHashMap<>(small);
        large.forEach((name, array) -> datasets.put(
                name, new NdArray(Arrays.stream(array.shape()).map(extent -> 1).toArray(), new double[1])));
        write(path, datasets);
        for (Map.Entry<String, StoredArray> array : large.entrySet()) {
            LargeDataset.declare(path, array.getKey(), array.getValue().shape());
            array.getValue().appendTo(path);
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
