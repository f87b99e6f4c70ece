package carleman.io.internal.scan;

import carleman.io.internal.ArrayFile;
import java.util.List;

/** A way to store a scan. Its methods throw {@link ScanException}. */
public interface ScanFormat {
    /** Returns whether a file looks like this format. */
    boolean recognises(ArrayFile file);

    /** Returns the roles that the axes of one frame have. */
    default List<String> roles() {
        return List.of("sensor", "time");
    }

    /** Opens a scan. No frame is read until it is asked for, unless the axes have to be inferred from one. */
    StoredScan open(ScanRequest request);
}
