package carleman.io.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Array files that are closed together. */
public final class OpenFiles implements AutoCloseable {
    private final List<ArrayFile> files = new ArrayList<>();

    /** Builds something that keeps files open, and closes them if that fails. */
    public static <T> T keptBy(Function<OpenFiles, T> build) {
        OpenFiles files = new OpenFiles();
        try {
            return build.apply(files);
        } catch (RuntimeException | Error e) {
            files.close();
            throw e;
        }
    }

    /** Takes over a file, and returns it. */
    public ArrayFile add(ArrayFile file) {
        files.add(file);
        return file;
    }

    public List<ArrayFile> all() {
        return List.copyOf(files);
    }

    @Override
    public void close() {
        files.forEach(ArrayFile::close);
    }
}
