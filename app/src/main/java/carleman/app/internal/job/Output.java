package carleman.app.internal.job;

import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Resources;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Where a command puts its results: in a folder, or in memory. Each result has the name of its file. */
public sealed interface Output extends AutoCloseable permits OutputFolder, MemoryOutput {
    /** Starts an array whose values will be {@link #append}ed. */
    void start(String name, int[] shape) throws IOException;

    /** Adds values to an array. They must not be changed afterwards. */
    void append(String name, double[] values) throws IOException;

    default void write(String name, NdArray array) throws IOException {
        start(name, array.shape());
        append(name, array.values());
    }

    /** Writes an archive of arrays. */
    void write(String name, Map<String, NdArray> arrays) throws IOException;

    /** Writes a picture or a table that repeats other results. Only a folder keeps it. */
    void write(String name, byte[] content) throws IOException;

    default void write(String name, String text) throws IOException {
        write(name, text.getBytes(StandardCharsets.UTF_8));
    }

    /** Returns an array whose values are complete. */
    StoredArray array(String name);

    /**
     * Returns all arrays after a commit. Each is named by its file without the extension, or by that of its archive, a
     * slash and its own name.
     */
    Map<String, StoredArray> arrays();

    /** Completes the results with their configuration and their summary, and returns that summary as it was stored. */
    Map<String, Object> commit(String yaml, Map<String, Object> summary) throws IOException;

    /** Completes results that have no summary. */
    void commit(String yaml) throws IOException;

    /** Discards the results unless they were committed. */
    @Override
    void close();

    /** Returns the name of a file without its extension. */
    static String stem(String name) {
        return name.substring(0, name.lastIndexOf('.'));
    }

    /** Returns a summary with the fields that end every summary.json. */
    static Map<String, Object> completed(Map<String, Object> summary, Collection<String> files) {
        Map<String, Object> complete = new LinkedHashMap<>(summary);
        complete.putAll(Documents.of(
                "files", List.copyOf(files), "version", Resources.version(), "format", OutputFolder.FORMAT));
        return complete;
    }
}
