package carleman.app.internal.experiment;

import carleman.imaging.ImagingMethod;
import carleman.imaging.check.Finding;
import java.util.List;

/**
 * The method that runs on a frame.
 *
 * @param reason why it was chosen, or empty if the configuration names it
 * @param findings warnings about stated properties of the sensors or the medium that this method ignores
 */
public record MethodChoice(ImagingMethod method, String reason, List<Finding> findings) {}
