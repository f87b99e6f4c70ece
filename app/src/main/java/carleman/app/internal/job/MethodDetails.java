package carleman.app.internal.job;

import carleman.app.Result;
import carleman.app.Settings;
import carleman.app.internal.config.Documents;
import carleman.solver.Convergence;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The parts of a result's summary that depend on the method. */
public sealed interface MethodDetails {
    /** Returns the fields of summary.json. */
    Map<String, Object> tree();

    /** Reads the details of a frame that was stored. */
    static MethodDetails ofStored(Map<String, Object> tree) {
        if (!tree.containsKey("attempts")) {
            return new None();
        }
        List<Attempted> attempts = Documents.list(tree.get("attempts")).stream()
                .map(Documents::map)
                .map(row -> new Attempted(
                        String.valueOf(row.get("remedy")),
                        String.valueOf(row.get("iteration")),
                        (int) Documents.number(row.get("iterations")),
                        (int) Documents.number(row.get("linear_steps")),
                        Documents.number(row.get("misfit")),
                        row.getOrDefault("trusted", false).equals(true)))
                .toList();
        Map<String, Object> resolved = Documents.map(tree.get("resolved"));
        return new Waves(
                Documents.number(tree.get("noise_level")),
                String.valueOf(tree.get("remedy")),
                attempts,
                new Resolved(
                        (int) Documents.number(resolved.get("carleman.degree")),
                        (int) Documents.number(resolved.get("carleman.modes")),
                        Documents.number(resolved.get("carleman.window"))));
    }

    /** A linear method has no further details. */
    record None() implements MethodDetails {
        @Override
        public Map<String, Object> tree() {
            return Map.of();
        }
    }

    /**
     * The details of the Carleman method for waves.
     *
     * @param remedy the remedy that succeeded, or "none"
     */
    record Waves(double noiseLevel, String remedy, List<Attempted> attempts, Resolved resolved)
            implements MethodDetails {
        public static Waves of(Result result) {
            List<Attempted> attempts = result.attempts().stream()
                    .map(attempt -> new Attempted(
                            attempt.remedy().isEmpty() ? "none" : attempt.remedy(),
                            attempt.convergence().status().name().toLowerCase(Locale.ROOT),
                            attempt.convergence().iterations(),
                            attempt.linearSteps(),
                            attempt.misfit(),
                            attempt.trusted()))
                    .toList();
            String remedy = result.chosen().remedy();
            // The resolution of the first attempt is stored, because it reproduces the whole run, including its
            // remedies.
            Settings first = result.attempts().get(0).settings();
            return new Waves(
                    result.noiseLevel(),
                    remedy.isEmpty() || !result.trusted() ? "none" : remedy,
                    attempts,
                    new Resolved(
                            first.degree().orElseThrow(),
                            first.modes().orElseThrow(),
                            first.window().orElseThrow()));
        }

        public List<Map<String, Object>> rows() {
            return attempts.stream().map(Attempted::row).toList();
        }

        @Override
        public Map<String, Object> tree() {
            return Documents.of(
                    "noise_level", noiseLevel, "remedy", remedy, "attempts", rows(), "resolved", resolved.keys());
        }
    }

    /** One attempt of the Carleman method, and how its iteration ended. */
    record Attempted(String remedy, String ending, int iterations, int linearSteps, double misfit, boolean trusted) {
        Map<String, Object> row() {
            return Documents.of(
                    "remedy",
                    remedy,
                    "iteration",
                    ending,
                    "iterations",
                    iterations,
                    "linear_steps",
                    linearSteps,
                    "misfit",
                    misfit,
                    "trusted",
                    trusted);
        }
    }

    /** The resolution that was chosen for a frame. */
    record Resolved(int degree, int modes, double window) {
        /** Returns the keys of a configuration that state it. */
        public Map<String, Object> keys() {
            return Documents.of("carleman.degree", degree, "carleman.modes", modes, "carleman.window", window);
        }
    }

    /** The details of an elliptic problem. */
    record Elliptic(Convergence convergence, double noiseLevel) implements MethodDetails {
        @Override
        public Map<String, Object> tree() {
            return Documents.of(
                    "iteration",
                    convergence.status().name().toLowerCase(Locale.ROOT),
                    "contraction_factor",
                    convergence.contractionFactor(),
                    "noise_level",
                    noiseLevel);
        }
    }
}
