package carleman.app.internal.experiment;

import carleman.imaging.ImagingMethod;
import carleman.imaging.check.Finding;
import java.util.List;

/**
 * The method that runs on a frame.
 *
 * @param reason why it was chosen, or empty if the configuration names it
 * @param findings what the configuration says of the sensors or the medium that this method leaves out
 */
public record MethodChoice(ImagingMethod method, String reason, List<Finding> findings) {}
