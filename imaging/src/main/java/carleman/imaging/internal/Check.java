package carleman.imaging.internal;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.reduction.internal.sensors.Continuation;
import java.util.ArrayList;
import java.util.List;

/**
 * Judges an image of any method against its measurement: first what the data can show, then how well they were used.
 */
public record Check(Medium medium, Box domain) {
    public Verdict judge(Measurement frame, SensorLayout layout, Claim claim) {
        List<String> warnings = new ArrayList<>(ignored(frame, layout, claim));
        warnings.addAll(DataDoubts.ofView(layout, claim));
        warnings.addAll(DataDoubts.ofMirror(layout, domain));
        warnings.addAll(DataDoubts.ofStart(frame, layout));
        if (claim instanceof Claim.FromCauchyData solved) {
            warnings.addAll(DataDoubts.ofCauchyData(frame, solved.view().plan()));
            warnings.addAll(SolutionDoubts.of(solved, medium, layout));
            warnings.addAll(MediumDoubts.ofShock(solved, medium));
            return new Verdict(solved.agreement().trusted(), warnings);
        }
        warnings.addAll(DataDoubts.ofDuration(frame, layout, medium, domain));
        // Nothing is predicted from these images, so nothing can show one to be wrong.
        return new Verdict(true, warnings);
    }

    /** Says what the method has left out of the medium, or has made up for the data. */
    private List<String> ignored(Measurement frame, SensorLayout layout, Claim claim) {
        List<String> warnings = new ArrayList<>();
        if (claim instanceof Claim.FromPressure linear) {
            warnings.addAll(MediumDoubts.ofLinearMethod(
                    linear, medium, Continuation.takes(layout) || frame instanceof CauchyData));
        } else if (frame instanceof Traces && claim instanceof Claim.FromCauchyData solved) {
            boolean filled = solved.view().filling().isPresent();
            if (!medium.isLinear() && !filled) {
                warnings.add(
                        "Pressure alone gives Cauchy data only if the wave is linear outside the domain, which is assumed.");
            }
            if (layout instanceof BoxLayout box && box.missing() > 0) {
                warnings.add(box.missing() + " points of the box have no sensor, and were filled in from "
                        + (filled ? "a model of the wave." : "their neighbours."));
            }
        }
        return warnings;
    }
}
