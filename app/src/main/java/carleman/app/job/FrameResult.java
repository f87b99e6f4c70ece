package carleman.app.job;

import carleman.app.internal.job.ImageResult;
import carleman.app.internal.job.ResultSummary;
import carleman.forward.Image;
import carleman.imaging.Estimate;
import carleman.imaging.check.Finding;
import java.util.List;
import java.util.Map;

/** The image that a {@link Reconstructor} made of one frame, with its findings. */
public final class FrameResult implements Estimate {
    private final ImageResult result;

    FrameResult(ImageResult result) {
        this.result = result;
    }

    @Override
    public Image image() {
        return result.image();
    }

    @Override
    public boolean trusted() {
        return result.facts().trusted();
    }

    @Override
    public List<String> warnings() {
        return result.facts().warnings();
    }

    @Override
    public List<Finding> findings() {
        return result.facts().findings();
    }

    @Override
    public boolean isQuantitative() {
        return !ResultSummary.ARBITRARY.equals(result.facts().settings().get(ResultSummary.QUANTITY));
    }

    @Override
    public double misfit() {
        return result.facts().misfit();
    }

    @Override
    public List<Double> history() {
        return result.facts().history();
    }

    @Override
    public String variant() {
        return String.valueOf(result.facts().settings().getOrDefault("variant", ""));
    }

    /**
     * Returns the fields of summary.json that describe this frame, such as {@code status}, {@code checked}, {@code
     * settings} and {@code fitted}. The values are numbers, strings, booleans, lists and maps.
     */
    public Map<String, Object> summary() {
        return result.facts().summary();
    }
}
