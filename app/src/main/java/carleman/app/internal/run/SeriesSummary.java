package carleman.app.internal.run;

import carleman.app.internal.config.Documents;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.job.Contents;
import carleman.app.internal.job.MethodDetails;
import carleman.app.internal.job.ResultSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntFunction;

/**
 * Summarises all frames of a run, as summary.json does.
 *
 * @param numbers the number of each frame
 * @param wavelengths gives the wavelength of the frame with a number
 */
record SeriesSummary(
        Experiment experiment,
        List<ResultSummary> frames,
        List<Integer> numbers,
        IntFunction<OptionalDouble> wavelengths) {

    ResultSummary whole() {
        return ResultSummary.ofFrames(frames, numbers);
    }

    /** Returns the fields of summary.json, given the {@link #whole} with any further findings. */
    Map<String, Object> tree(ResultSummary whole) {
        Map<String, Object> summary = whole.summary();
        if (!experiment.fitting().found().isEmpty()) {
            summary.put("fits", experiment.fitting().tree());
        }
        experiment.speeds().scores().ifPresent(scores -> summary.put("focus", scores));
        experiment.response().ifPresent(found -> summary.put("impulse_response", found.tree()));
        summary.put("axes", Contents.describe(experiment.pixels(), experiment.axes()));
        if (frames.size() > 1) {
            summary.put("frames", rows());
        }
        return summary;
    }

    /** Returns the fields of the run's {@link Contents}. */
    Map<String, Object> fields(Map<String, Object> summary) {
        return Documents.of(
                "summary", summary,
                "axes", Contents.describe(experiment.pixels(), experiment.axes()),
                "si", experiment.units().si());
    }

    /** Returns a row for each frame, or none if there is only one. */
    List<Map<String, Object>> rows() {
        if (frames.size() == 1) {
            return List.of();
        }
        List<Map<String, Object>> rows = new ArrayList<>();
        for (int position = 0; position < frames.size(); position++) {
            ResultSummary frame = frames.get(position);
            Map<String, Object> row = Documents.of("frame", numbers.get(position));
            row.putAll(frame.tree());
            row.keySet()
                    .retainAll(
                            List.of("frame", "status", "iterations", "misfit", "relative_error", "remedy", "seconds"));
            wavelengths.apply(numbers.get(position)).ifPresent(wavelength -> row.put("wavelength", wavelength));
            if (frame.details() instanceof MethodDetails.Waves) {
                List.of("degree", "modes")
                        .forEach(name -> row.put(
                                name, (int) Documents.number(frame.settings().get(name))));
                row.put("weight_lambda", frame.weight("lambda"));
            }
            rows.add(row);
        }
        return rows;
    }
}
