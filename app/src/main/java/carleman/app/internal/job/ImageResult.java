package carleman.app.internal.job;

import carleman.app.internal.report.Axis;
import carleman.forward.Image;
import java.util.List;
import java.util.Optional;

/**
 * One reconstructed image or solved component, whatever the method, with its axes as pictures label them.
 *
 * @param truth on the same grid, where it is known
 */
public record ImageResult(Image image, Optional<Image> truth, List<Axis> axes, ResultSummary facts) {}
