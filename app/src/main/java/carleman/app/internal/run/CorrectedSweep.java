package carleman.app.internal.run;

import carleman.forward.Image;
import carleman.imaging.spectra.Fluence;
import java.util.List;
import java.util.Optional;

/**
 * The images of a time point, divided by the fluence if there is one.
 *
 * @param bounds those images at each bound of the fluence's uncertainty
 */
record CorrectedSweep(TimePoint point, Optional<Fluence> fluence, List<Image> images, List<List<Image>> bounds) {
    static CorrectedSweep of(TimePoint point, Optional<Fluence> fluence) {
        return new CorrectedSweep(
                point,
                fluence,
                fluence.map(light -> light.correct(point.images())).orElse(point.images()),
                fluence.map(Fluence::bounds).orElse(List.of()).stream()
                        .map(light -> light.correct(point.images()))
                        .toList());
    }
}
