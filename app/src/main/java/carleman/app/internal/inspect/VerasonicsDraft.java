package carleman.app.internal.inspect;

import static carleman.app.internal.inspect.ConfigDraft.FILL;
import static carleman.app.internal.inspect.ConfigDraft.quoted;

import carleman.app.internal.experiment.FileWarnings;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.scan.ContentGuess;
import carleman.io.internal.verasonics.Verasonics;
import java.util.List;

/** Describes the workspace of a Verasonics scanner, and writes its configuration. */
final class VerasonicsDraft {
    private VerasonicsDraft() {}

    static void write(ArrayFile file, ConfigDraft draft) {
        Verasonics workspace = new Verasonics(file, List.of());
        SensorDraft sensors = ContentGuess.of(file)
                .filter(any -> workspace.positions().length == 0)
                .flatMap(survey -> SensorDraft.find(survey, true))
                .orElse(SensorDraft.at(workspace.positions()));
        workspace.description().forEach(draft::comment);
        FileWarnings.withKeys(workspace.warnings()).forEach(draft::comment);
        draft.start();
        sensors.domain().ifPresentOrElse(draft::domain, draft::openDomain);
        draft.speed(
                workspace.speed(),
                sensors.layout().filter(SensorLayout::hasOppositeViews).isPresent());
        draft.add("data:");
        draft.add("  verasonics: " + quoted(file.path()));
        if (!(workspace.rate() > 0)) {
            draft.add("  sampling_rate:            # " + FILL + ", such as 40 MHz");
        }
        if (!sensors.text().isEmpty()) {
            draft.add("  sensors: " + sensors.text());
        } else if (sensors.count().isEmpty()) {
            draft.add("  sensors:                  # " + FILL + ": the position of each channel, or save Trans too");
        }
        draft.startTime(
                workspace.startTime(), "from startDepth and lensCorrection, for a laser that fires at the trigger");
        if (sensors.layout().filter(SensorDraft::isLinearArray).isPresent()) {
            draft.probe(false);
        }
    }
}
