package carleman.app.internal.run;

import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.SoundSpeeds;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.LinePlot;
import carleman.app.internal.report.Page;
import carleman.app.internal.report.ResultPictures;
import carleman.forward.Image;
import carleman.forward.ScalarField;
import carleman.imaging.BodyFocus;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Plots the searches by which a run found its unknown values. */
final class FitFigures {
    private FitFigures() {}

    /** Returns the curve of the search for a key or, failing that, of any search. */
    static Optional<Figure> of(Experiment experiment, String key) {
        Map<String, Figure> curves = curves(experiment);
        return Optional.ofNullable(curves.get(key))
                .or(() -> curves.values().stream().findFirst());
    }

    static void addTo(Page page, Experiment experiment, ResultPictures image) {
        String found = experiment.fitting().describe() + experiment.speeds().describe(experiment.units());
        Optional<ScalarField> body = experiment.speeds().share();
        if (!found.isEmpty() || body.isPresent()) {
            page.heading(found.isEmpty() ? "Body" : "Found from the data");
        }
        found.lines().forEach(page::paragraph);
        body.ifPresent(
                share -> page.figure(
                        Figure.of(
                                image.outlined("The body's outline", Image.sampling(share, experiment.pixels())),
                                "The outline of the body, over the image. It should follow the skin. The map of speeds is in sound_speed.npy.")));
        curves(experiment).values().forEach(page::figure);
        experiment.speeds().map().ifPresent(map -> page.figure(new SpeedMapFigures(map, experiment).uncertainty()));
    }

    private static Map<String, Figure> curves(Experiment experiment) {
        Map<String, Figure> curves = new LinkedHashMap<>();
        experiment
                .fitting()
                .found()
                .forEach((unknown, found) -> curves.put(
                        unknown.name(),
                        Figure.of(
                                LinePlot.of(
                                        unknown.name(),
                                        "value" + (unknown.unit().isEmpty() ? "" : " (" + unknown.unit() + ")"),
                                        "misfit",
                                        LinePlot.Curve.of("misfit", found.curve(), unknown.scale())),
                                "How well each value explains the data, with any other unknowns at their best.")));
        SoundSpeeds speeds = experiment.speeds();
        String unit = experiment.units().si() ? " (m/s)" : "";
        speeds.focus()
                .ifPresent(focus -> curves.put(
                        "medium.sound_speed",
                        Figure.of(
                                LinePlot.of(
                                        "Autofocus",
                                        "sound speed" + unit,
                                        "score",
                                        new LinePlot.Curve("score", focus.speeds(), focus.scores())),
                                "How well each sound speed focuses the image.")));
        speeds.bodyFocus()
                .map(BodyFocus::scores)
                .filter(curve -> curve.size() > 1)
                .ifPresent(
                        curve -> curves.put(
                                "medium.body.sound_speed",
                                Figure.of(
                                        LinePlot.of(
                                                "Autofocus",
                                                "sound speed of the body" + unit,
                                                "score",
                                                LinePlot.Curve.of("score", curve, 1)),
                                        "How well each speed of the body focuses the image, with the speed of the bath that suits it.")));
        speeds.map()
                .ifPresent(map -> curves.put("medium.body.sound_speed", new SpeedMapFigures(map, experiment).speeds()));
        return curves;
    }
}
