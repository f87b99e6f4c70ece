package carleman.app.internal.scan;

import carleman.app.internal.config.Setting;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.io.internal.ArrayFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Frames that can be read one at a time, and what their source says about the experiment. It is filled in as it is opened. */
final class Recording implements AutoCloseable {
    int frames = 1;
    IntFunction<Measurement> reader = frame -> {
        throw new IllegalStateException("the recording was not opened");
    };

    /** The domain and the pixels that suit the data. */
    Optional<Grid> grid = Optional.empty();

    Optional<Function<Box, Medium>> medium = Optional.empty();
    double startTime;

    /** The names, in the source's coordinates, of the image's axes. */
    String axisNames = "xyz";

    final List<String> warnings = new ArrayList<>();

    /** What was inferred, by configuration key. */
    final Map<String, Object> inferred = new LinkedHashMap<>();

    private final List<ArrayFile> files = new ArrayList<>();

    /** Adds a warning about a frame, unless an earlier frame gave the same. */
    void warn(String warning) {
        if (!warnings.contains(warning)) {
            warnings.add(warning);
        }
    }

    /** Opens a file that stays open as long as this recording. */
    ArrayFile open(Setting setting) {
        ArrayFile file = setting.open();
        files.add(file);
        return file;
    }

    @Override
    public void close() {
        files.forEach(ArrayFile::close);
    }
}
