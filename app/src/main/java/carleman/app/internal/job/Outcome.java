package carleman.app.internal.job;

import carleman.app.internal.report.Axis;
import carleman.forward.Image;
import java.util.List;

/** One reconstructed image or solved component, whatever the method, with its axes as pictures label them. */
public record Outcome(Image image, List<Axis> axes, Facts facts) {}
