package carleman.app.internal.job;

import carleman.app.internal.config.Documents;
import carleman.app.internal.report.Axis;
import carleman.forward.Image;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One reconstructed image or solved component, whatever the method.
 *
 * @param facts what summary.json says of it: status, iterations, misfit, warnings, history, settings, and more
 */
public record Outcome(Image image, Map<String, Object> facts) {
    static Outcome of(
            Image image, boolean trusted, int iterations, double misfit, List<String> warnings, Object... more) {
        Map<String, Object> facts = Documents.of(
                "status",
                trusted ? "ok" : "untrusted",
                "iterations",
                iterations,
                "misfit",
                misfit,
                "warnings",
                warnings);
        facts.putAll(Documents.of(more));
        return new Outcome(image, facts);
    }

    public boolean trusted() {
        return "ok".equals(facts.get("status"));
    }

    public List<String> warnings() {
        return Documents.list(facts.get("warnings")).stream()
                .map(Object::toString)
                .toList();
    }

    public double number(String name) {
        return Documents.number(facts.get(name));
    }

    List<Double> history() {
        return Documents.list(facts.get("history")).stream()
                .map(Documents::number)
                .toList();
    }

    /** Returns this outcome with more warnings in front. */
    Outcome warned(List<String> earlier) {
        Map<String, Object> more = new LinkedHashMap<>(facts);
        more.put(
                "warnings",
                Stream.concat(earlier.stream(), warnings().stream()).distinct().toList());
        return new Outcome(image, more);
    }

    /** Returns this outcome with its errors. */
    Outcome against(Optional<Image> truth) {
        Map<String, Object> more = new LinkedHashMap<>(facts);
        truth.ifPresent(known -> more.putAll(Metrics.of(image, known)));
        return new Outcome(image, more);
    }

    /** Returns the figures that matter, as the end of a sentence. */
    String figures() {
        return Stream.of("relative_error", "misfit", "iterations")
                .filter(name -> number(name) > 0 || (number(name) == 0 && !name.equals("iterations")))
                .map(name -> name.replace('_', ' ') + " " + Axis.text(number(name), 3))
                .collect(Collectors.joining(", "));
    }
}
