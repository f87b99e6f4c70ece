package carleman.app.internal.experiment;

import carleman.app.internal.config.Documents;
import carleman.forward.Measurement;
import carleman.forward.Sensors;
import carleman.forward.Traces;
import carleman.imaging.check.Finding;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.List;
import java.util.Optional;

/**
 * A frame that is ready for a method.
 *
 * @param findings the faults that the screening found in its channels
 * @param allSensors the sensors of all channels, if some may have been left out of {@code data}
 * @param noise the norm of the noise relative to that of the traces as they were recorded, or 0 if they were not
 *     filtered
 */
public record PreprocessedFrame(Measurement data, List<Finding> findings, Optional<Sensors> allSensors, double noise) {

    /** Returns the finding of loud noise in the recorded traces, if there is one. */
    Optional<Finding> loudNoise() {
        return findings.stream()
                .filter(finding -> finding.code().equals("noise"))
                .findFirst();
    }

    /** Returns the fraction of the data that is noise, but looks like signal because a filter has coloured it. */
    double filteredNoise() {
        double all = Math.max(
                noise,
                loudNoise()
                        .map(found -> Documents.number(found.details().get("share")))
                        .orElse(0.0));
        double white = PowerSpectrum.of(data).noiseLevel();
        return Math.sqrt(Math.max(0, all * all - white * white));
    }

    /** Returns the pressure, with the original number of each channel. */
    public ChannelMap channels() {
        Traces traces = data.pressure();
        return ChannelMap.of(allSensors.orElse(traces.sensors()), traces);
    }
}
