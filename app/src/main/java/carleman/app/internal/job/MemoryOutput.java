package carleman.app.internal.job;

import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Keeps the arrays of a command in memory, and writes no files. */
public final class MemoryOutput implements Output {
    /** An array as the equally long parts that were appended, such as its frames. It may so exceed one Java array. */
    private record Parts(int[] shape, List<double[]> values) {
        /** Reads a block whose values are consecutive, as whole frames are. */
        NdArray read(int[] offset, int[] extent) {
            long start = 0;
            for (int axis = 0; axis < shape.length; axis++) {
                start = start * shape[axis] + offset[axis];
            }
            int length = values.get(0).length;
            double[] block = new double[Tensors.size(extent)];
            for (int at = 0; at < block.length; ) {
                int from = (int) ((start + at) % length);
                int count = Math.min(length - from, block.length - at);
                System.arraycopy(values.get((int) ((start + at) / length)), from, block, at, count);
                at += count;
            }
            return new NdArray(extent.clone(), block);
        }
    }

    private final Map<String, Parts> parts = new HashMap<>();
    private final Map<String, StoredArray> arrays = new LinkedHashMap<>();

    @Override
    public void start(String name, int[] shape) {
        Parts array = new Parts(shape, new ArrayList<>());
        parts.put(name, array);
        arrays.put(Output.stem(name), StoredArray.of(shape, array::read));
    }

    @Override
    public void append(String name, double[] values) {
        Objects.requireNonNull(parts.get(name)).values.add(values);
    }

    @Override
    public void write(String name, Map<String, NdArray> archive) {
        archive.forEach((member, array) -> arrays.put(Output.stem(name) + "/" + member, StoredArray.of(array)));
    }

    @Override
    public void write(String name, byte[] content) {}

    @Override
    public StoredArray array(String name) {
        return Objects.requireNonNull(arrays.get(Output.stem(name)));
    }

    @Override
    public Map<String, StoredArray> arrays() {
        return arrays;
    }

    @Override
    public Map<String, Object> commit(String yaml, Map<String, Object> summary) {
        return Output.completed(summary, List.of());
    }

    @Override
    public void commit(String yaml) {}

    @Override
    public void close() {}
}
