package carleman.app.internal.python;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.experiment.RecordedScan;
import carleman.app.internal.job.Contents;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads the frames of a scan, one at a time. */
public final class ScanSession extends Session {
    private @Nullable RecordedScan scan;

    public ScanSession(int threads) {
        super(threads);
    }

    /** Opens the data of a configuration, and describes them. */
    public Task open(Configuration config) {
        return start(progress -> {
            scan = RecordedScan.open(config);
            Contents description = scan.description();
            Map<String, Object> fields = Documents.map(description.fields());
            fields.put("config", config.tree());
            return new Contents(description.arrays(), fields);
        });
    }

    public Task frame(int number) {
        return start(progress -> Objects.requireNonNull(scan).frame(number));
    }

    @Override
    void release() {
        if (scan != null) {
            scan.close();
            scan = null;
        }
    }
}
