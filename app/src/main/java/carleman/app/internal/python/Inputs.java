package carleman.app.internal.python;

import carleman.app.internal.config.Change;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Key;
import carleman.app.internal.config.MemoryInput;
import carleman.app.internal.inspect.Inspection;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.numerics.internal.CancellablePool;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Makes configurations and arrays from what Python passes. Its arrays stay in Python, and are read a block at a time. A
 * callback returns null if it has raised an exception, which Python raises again when the work has stopped.
 */
public final class Inputs {
    /** Reads a block of an array, with the last axis fastest. */
    @FunctionalInterface
    public interface BlockReader {
        double @Nullable [] read(int[] offset, int[] extent);
    }

    /** Evaluates a function at every combination of some coordinates, with x slowest. */
    @FunctionalInterface
    public interface Sampler {
        double @Nullable [] sample(double[][] coordinates);
    }

    private Inputs() {}

    /** Returns the forms that the value of a dotted key may have, or none if there is no such key. */
    public static String[] forms(String key) {
        return Key.find(key).stream()
                .flatMap(found -> found.forms().stream())
                .map(Key.Form::name)
                .toArray(String[]::new);
    }

    public static StoredArray array(int[] shape, BlockReader reader) {
        return StoredArray.of(
                shape, (offset, extent) -> new NdArray(extent.clone(), returned(reader.read(offset, extent))));
    }

    public static MemoryInput named(String name, StoredArray array) {
        return new MemoryInput.Array(name, array);
    }

    public static MemoryInput function(String name, Sampler sampler) {
        return new MemoryInput.Function(name, coordinates -> returned(sampler.sample(coordinates)));
    }

    private static double[] returned(double @Nullable [] values) {
        if (values == null) {
            throw new CancellablePool.Cancelled();
        }
        return values;
    }

    /** Reads a file. In the overrides, null removes a key. */
    public static Configuration ofFile(String file, Map<String, @Nullable Object> overrides) {
        return Configuration.read(Path.of(file), changes(overrides));
    }

    /** Checks a tree. Java cannot follow Python's working directory, so that is given as {@code folder}. */
    public static Configuration ofTree(
            Map<String, Object> tree, String folder, Map<String, @Nullable Object> overrides) {
        return Configuration.of(tree, Path.of(folder), changes(overrides));
    }

    /** Returns the configuration that {@code carleman inspect} drafts for a data file or a folder. */
    public static Configuration ofData(String path, String folder, Map<String, @Nullable Object> overrides) {
        return Inspection.configuration(Path.of(path), Path.of(folder), changes(overrides));
    }

    private static List<Change> changes(Map<String, @Nullable Object> overrides) {
        return overrides.keySet().stream()
                .map(key -> new Change(key, Optional.ofNullable(overrides.get(key))))
                .toList();
    }
}
