package carleman.app.internal.experiment;

import carleman.app.internal.job.ResultSummary;
import carleman.imaging.check.Finding;
import java.util.Map;

/** A frame of a series that cannot be reconstructed, although others can. It is left out, and the run goes on. */
final class BadFrame extends IllegalArgumentException {

    private final transient Finding finding;

    BadFrame(String code, String reason) {
        super(reason);
        finding = new Finding(
                code,
                "A frame could not be reconstructed, and its image is NaN. " + reason,
                Map.of(ResultSummary.LEFT_OUT, true),
                true);
    }

    Finding finding() {
        return finding;
    }
}
