package carleman.app.internal.job;

import carleman.app.internal.report.Axis;
import carleman.forward.Image;
import java.util.List;
import java.util.Optional;

/**
 * One reconstructed image or one component of a solution, with its labelled axes.
 *
 * @param truth the truth on the same grid, if it is known
 */
public record ImageResult(Image image, Optional<Image> truth, List<Axis> axes, ResultSummary facts) {}
